title: Two triangles, one of them impossibly thin
model:
  deck: deck.xml
  set:
    //THICKNESS: thickness
variables:
  thickness: { lower: -0.2, upper: 1, initial: 0.8 }
responses:
  thinning: max_thinning()
study: { type: sample, method: factorial, samples: 4 }
