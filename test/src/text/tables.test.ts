import { expect } from 'chai';
import { InputFiles } from '../../../src/text/input-files.js';
import { readFormingLimitCurve, readHardeningCurve } from '../../../src/text/table/material-curves.js';
import { errorsOf } from '../deck/small-deck.js';

const holding = (content) => InputFiles.fromStored([['c.csv', Buffer.from(content).toString('base64')]]);
const hardening = (content, stress = 'MPa') => readHardeningCurve(holding(content), 'c.csv', stress);

describe('a hardening curve in a CSV file', () => {
  const points = [
    [0, 200],
    [0.162, 312.5],
    [0.5, 1250],
  ];
  const forms = {
    'no headings': '0,200\n0.162,312.5\n0.5,1250',
    'semicolons, decimal commas and a title':
      'Stal DC04;\r\n;\r\nodkształcenie;naprężenie\r\n0;200\r\n0,162;312,5\r\n;\r\n0,5;1 250,0\r\n',
    'a title with numbers':
      'Coil 7, 0.8 mm\nThickness,0.8\n\nstrain,stress\n0,200\n0.162,312.5\n0.5,1250\nSource: the laboratory',
    'quoted decimal commas': '"strain","stress,\nMPa"\n"0","200"\n"0,162","312,5"\n"0,5","1.250,0"',
    'tabs, in UTF-16': Buffer.from('\ufeffe\ts\n0\t200\n0,162\t312,5\n0,5\t1250', 'utf16le'),
    'spaces and comments': '# strain stress\n  0   200 # yield\n#0.1 250\n  .162 3.125D+02\n 5.e-1 +1250',
    "Excel's sep line and an empty column": 'sep=;\n;a;b\n;0;200;\n;0.162;312.5;\n;0.5;1,250.00;',
    'units in the headings': 'strain [%];stress (GPa)\n0;0,2\n16,2;0,3125\n50;1,25',
    'a row of units': 'strain,stress\n%,kPa\n0,2e5\n16.2,312500\n50,1250000',
    'per cent cells': '0%,200\n16.2%,312.5\n50 %,1250',
    'its columns swapped': 'Stress,Strain\n200,0\n312.5,0.162\n1250,0.5',
    'more columns':
      'No,Eng. stress,Total strain,True stress,Plastic strain\n1,9,9,200,0\n2,9,9,312.5,0.162\n3,9,9,1250,0.5',
  };
  for (const [name, content] of Object.entries(forms))
    it(`may have ${name}`, () => expect(hardening(content)).to.eql(points));

  it("keeps a deck's stresses as written", () => {
    expect(hardening('strain,stress [Pa]\n0,2e8\n1,3e8', 'as written')[1]).to.eql([1, 3e8]);
  });

  for (const [content, line, words] of [
    ['e;s\n0;2OO\n0,1;300\n0,2;400', 2, '"2OO" is not a number'],
    ['e;s\n0;200\n#N/A;300\n0,2;400', 3, 'not a number'],
    ['0;200\n0,1;\n0,2;400', 2, 'missing'],
    ['0,200\n0,1,300\n0,2,400\n0,3,500', 1, 'decimal commas need semicolons'],
    ['e,s\n0,200\n0.1,300\n0.2,400,5', 4, 'decimal comma'],
    ['0.0,200\n0.1,"1,250"', 2, 'write 1.250 or 1250'],
    ['0;900\n0,1;1.250', 2, 'write 1,250 or 1250'],
    ['0,0\n0.1,300', 1, 'start at the yield stress'],
    ['0,200\n0.2,300\n0.1,400', 3, 'list it rising'],
    ['0,200\n0.1,300\n0.2,290', 3, 'falls from 300 to 290'],
    ['eng. strain,stress\n0,200\n0.1,300', 1, 'engineering'],
    ['0,200\n"0.1,300\n0.2,400', 2, 'quotes'],
    ['0,200', 1, 'two points'],
    ['', 1, 'no rows'],
    ['PK\x03\x04\0', 1, 'as CSV'],
  ]) {
    it(`is refused at line ${line} of ${JSON.stringify(content)}`, () => {
      const errors = errorsOf(() => hardening(content));
      expect(errors).to.have.length(1);
      expect(errors[0]).to.include(`c.csv:${line}: `).and.include(words);
    });
  }
});

describe('a forming limit curve in a CSV file', () => {
  it('is sorted, and its columns are told by their headings', () => {
    const files = holding('major;minor\n0,35;0,3\n0,45;-0,2');
    expect(readFormingLimitCurve(files, 'c.csv')).to.eql([
      [-0.2, 0.45],
      [0.3, 0.35],
    ]);
    expect(files.warnings).to.eql([]);
  });

  it('turns engineering strains into true ones', () => {
    const [[minor, major]] = readFormingLimitCurve(holding('eng. minor %,eng. major %\n-20,50\n0,30'), 'c.csv');
    expect([minor, major]).to.eql([Math.log1p(-0.2), Math.log1p(0.5)]);
  });

  it('warns of per cents that may be either, and refuses unmarked ones', () => {
    const files = holding('minor %,major %\n-20,50\n0,30');
    expect(readFormingLimitCurve(files, 'c.csv')[0]).to.eql([-0.2, 0.5]);
    expect(files.warnings[0]).to.match(/c.csv:1: .*true strains/);
    expect(() => readFormingLimitCurve(holding('-20,50\n0,30'), 'c.csv')).to.throw('put % in');
  });
});
