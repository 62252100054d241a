import { expect } from 'chai';
import {
  after,
  before,
  condition,
  criterion,
  curve,
  hardening,
  itRefuses,
  modelWith,
  secondStage,
} from './small-deck.js';

const node = (id, place) => before('</NODES_SET>', `<NODE ID="${id}">${place}</NODE>`);
const element = (nodes) => before('</ELEMENTS_SET>', `<ELEMENT ID="3">${nodes}</ELEMENT>`);
const velocity = (entry) => after('<VELOCITY_CONDITION>', entry);
const onSet = (set, dof, scale) => `<SET ELEMENTS_SET_ID="${set}" DOF="${dof}" CURVE_ID="stroke">${scale}</SET>`;
const points = (...pairs) =>
  hardening(
    `<YIELD_FUNCTION TYPE="discrete">${pairs.map((pair) => `<POINT>${pair}</POINT>`).join('')}</YIELD_FUNCTION>`,
  );

describe('the checks of a mesh', () => {
  const secondPart = before(
    '<ELEMENT ID="2">',
    '</ELEMENTS_SET><ELEMENTS_SET ID="b" TYPE="shell" MATERIAL_ID="steel">',
  );
  itRefuses({
    'a repeated node': [[node(2, '1 1 1')], /:19: NODE 2 is already defined on line 16/],
    'a repeated element': [[['ID="21"', 'ID="1"']], /:32: ELEMENT 1 is already defined on line 28/],
    'a repeated set, in another case': [
      [['<NODES_SET ID="punch"', '<NODES_SET ID="BLANK"']],
      /:20: .*already taken on line 14/,
    ],
    'an unknown node': [[['1 3 4', '1 3 9']], /:29: ELEMENT 2 uses node 9/],
    'a node used twice': [[['1 3 4', '1 3 1']], /:29: ELEMENT 2 uses node 1 twice/],
    'a flat triangle': [[['0 10.5 0', '0.1 0.1 0']], /:29: ELEMENT 2 has no area/],
    'a duplicate triangle': [[element('3 2 1')], /:30: ELEMENT 3 has the nodes of ELEMENT 1/],
    'the one triangle that is turned': [
      [node(5, '20 5 0'), element('2 5 3'), ['1 2 3', '1 3 2']],
      /:28: ELEMENT 1 is oriented .* 1 2 3$/,
    ],
    'parts that are turned against each other': [[secondPart, ['1 3 4', '1 4 3']], /:29: ELEMENT 2 is oriented/],
    'a turned tool triangle': [
      [node(14, '5 5 0.405'), after('11 12 13 </ELEMENT>', '<ELEMENT ID="22">12 13 14</ELEMENT>')],
      /ELEMENT 22 is oriented/,
    ],
    'a branching sheet': [
      [node(5, '5 5 -9'), element('1 3 5')],
      /:30: ELEMENT 3 is a third triangle on the edge between nodes 1 and 3/,
    ],
    'a tool joined to the sheet': [[['11 12 13', '1 12 13']], /:15: NODE 1 is in both the sheet and the tool "punch"/],
    'a huge coordinate': [[['<NODES_SET ID="punch"', '$& INITIAL_SHIFT="0 0 1e200"']], /:20: .*coordinate beyond/],
  });
});

describe('the checks of materials', () => {
  itRefuses({
    'a ratio of one half': [
      [['"0.3"', '"0.5"']],
      /:41: ELASTIC POISS is 0.5, but must be greater than -1 and less than 0.5/,
    ],
    'an unknown material': [[['MATERIAL_ID="steel"', 'MATERIAL_ID="stel"']], /:27: .*did you mean "steel"/],
    'a sheet with no material': [[[' MATERIAL_ID="steel"', '']], /:27: ELEMENTS_SET lacks MATERIAL_ID/],
    'planar Hill48 without all r-values': [
      [criterion('TYPE="Hill48" ANISOTROPY="planar" R_0="1"')],
      /lacks R_45 and R_90/,
    ],
    'an open Burzynski surface': [[criterion('TYPE="Burzynski" K1="1" K2="0.4"')], /no closed, convex/],
    'negative hardening': [[hardening('<YIELD_FUNCTION TYPE="linear" YLD="200" HARD="-1"/>')], /HARD is -1/],
    'saturation below yield': [
      [hardening('<YIELD_FUNCTION TYPE="exponential" YLD="200" YLDM="100" RELAX="1"/>')],
      /at least YLD/,
    ],
    'a falling curve': [[points('0 200', '1 190')], /falls from 200 to 190/],
    'a single point': [[points('0 200')], /two POINT blocks/],
  });
});

describe('the checks of a stage', () => {
  it('allow no friction', () =>
    expect(modelWith(['0.15', '0']).stages[0].contact.pairs[0].friction.coefficient).to.equal(0));

  itRefuses({
    'negative friction': [[['0.15', '-0.1']], /:56: FRICTION COEFF is -0.1, but must be at least 0/],
    'an end at the start': [[['<ENDTM> 2', '<ENDTM> 0']], /:8: .*must end after STRTM/],
    'two ends': [[before('</TIME>', '<STAMPING DEPTH="1" SPEED="1"/>')], /:6: TIME has both/],
    'a curve named default beside STAMPING': [
      [
        [/<ENDTM.*/, '<STAMPING DEPTH="1" SPEED="1"/>'],
        [/"stroke"/g, '"Default"'],
      ],
      /:60: .*already taken on line 8/,
    ],
    'a velocity with no curve': [[[' CURVE_ID="stroke"', '']], /:51: SET lacks CURVE_ID/],
    'a curve of an earlier stage': [
      [secondStage(2, 3, `<CONDITIONS><FORCE>${onSet('punch', 3, 1)}</FORCE></CONDITIONS>`)],
      /names no CURVE of this stage/,
    ],
    'materials in a later stage': [[secondStage(2, 3, '<CONDITIONS/><MATERIALS/>')], /only in the first STAGE/],
    'a repeated stage': [[secondStage(2, 3), ['"next"', '"press"']], /already taken on line 4/],
    'times out of order': [[['2 1.5', '0 1.5']], /:62: the time 0 does not come after 0/],
    'too long a rise': [[curve('TYPE="constant" AMPLI="1" TINCR="1"')], /TINCR is 1, but must be less than half/],
    'a stop before the start': [[curve('TYPE="linear" SLOPE="1" TSTART="1" TSTOP="1"')], /TSTOP after its start/],
    'a seventh degree of freedom': [[['DOF="3"/>', 'DOF="7"/>']], /:48: NODE DOF is 7/],
    'a condition on an unknown node': [[['NODE_ID="3"', 'NODE_ID="9"']], /:48: there is no node 9/],
    'a velocity on a fixed node': [
      [velocity(onSet('blank', 3, 1))],
      /:50: DOF 3 of node 3 is given a velocity here, but fixed on line 48/,
    ],
    'two velocities of a tool': [
      [velocity('<NODE NODE_ID="12" DOF="3" CURVE_ID="stroke">2</NODE>')],
      /:51: DOF 3 of the tool "punch"/,
    ],
    'a force on a driven tool': [
      [condition('FORCE', onSet('punch', 3, 1))],
      /is loaded here, but given a velocity on line 51/,
    ],
    'a spinning tool': [[velocity(onSet('punch', 6, 1))], /tools only translate/],
    'a force on a whole sheet': [[condition('FORCE', onSet('blank', 1, 1))], /is for tools/],
    'pressure on a tool': [
      [condition('PRESSURE', '<SET ELEMENTS_SET_ID="punch" CURVE_ID="stroke">1</SET>')],
      /is for the sheet/,
    ],
    'a sheet as master': [[['MASTER="punch"', 'MASTER="blank"']], /:55: .*MASTER names the tool/],
    'a pair given twice': [
      [before('</CONTACT_PAIRS>', '<CONTACT_PAIR ID="b" MASTER="punch" SLAVE="blank"/>')],
      /already a pair on line 55/,
    ],
    "tracking a tool's node": [[after('<OUTPUT/>', '<TRACK><NODE>11</NODE></TRACK>')], /not on the sheet/],
    "tracking a tool's element": [[after('<OUTPUT/>', '<TRACK><ELEMENT>21</ELEMENT></TRACK>')], /has no element 21/],
  });
});
