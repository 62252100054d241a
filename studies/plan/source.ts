export { type Path, YamlSource as PlanSource } from '../../src/text/yaml-source.js';
