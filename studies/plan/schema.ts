export * from '../../src/text/yaml-schema.js';
