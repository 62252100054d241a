// A PARAMETER repeats some blocks of the deck with other values. This finds the block that each of them repeats.
import { nameKey, suggest } from '../text/names.js';
import type { ProblemList } from '../text/problem-list.js';
import { quote } from '../text/wording.js';
import { applies, attributeOf } from './grammar/grammar.js';
import type { ValueRule } from './grammar/rules.js';
import { formatValue, shapeFault } from './grammar/values.js';
import { type Address, childSites, type Site, valueAt } from './path/address.js';
import { type Block, sameValue } from './tree/deck.js';
import { IdIndex } from './tree/id-index.js';

/** A real value of the deck, and where a PARAMETER gives its perturbed value. */
export interface Link {
  datum: Address;
  perturbed: Address;
  /** Where the same parameter says the same again. */
  copies: Address[];
  line?: number;
}

export class Overlay {
  private readonly rowIndices = new Map<Block, IdIndex>();
  private readonly lookups = new Map<Block, Map<string, Map<string, Site[]>>>();

  constructor(
    private readonly root: Block,
    private readonly errors: ProblemList,
  ) {}

  /** The links of what stands inside `copy`, to what stands inside `original`. */
  linksOf(copy: Site, original: Site): Link[] {
    const children = childSites(copy).filter(({ rule }) => rule.name !== 'SENSITIVITY' && rule !== copy.rule.row);
    const points = this.lookUp(original, 'POINT', [], '');
    const childLinks = children.flatMap((child, place) => {
      const byPlace = child.block.name === 'POINT' && children.length === points.length;
      const target = byPlace ? points[place] : this.originalOf(child, original);
      return target ? [...this.ownLinks(child, target), ...this.linksOf(child, target)] : [];
    });
    return [...this.rowLinks(copy, original), ...childLinks];
  }

  private rowLinks(copy: Site, original: Site): Link[] {
    const { rows } = copy.block;
    const rule = copy.rule.row;
    if (!rows || !rule) return [];
    const index = this.rowIndices.get(original.block) ?? new IdIndex(original.block.rows?.ids ?? []);
    this.rowIndices.set(original.block, index);
    return Array.from(rows.ids).flatMap((id, row) => {
      const line = rows.lines?.[row];
      const datum = { route: original.route, row: index.find(id), rule: rule.value! };
      if (datum.row >= 0) return this.link(rule.name, datum, { ...datum, route: copy.route, row }, line);
      this.errors.add('no datum', line, `${labelOf(original.block)} has no ${rule.name} ${id} to perturb`);
      return [];
    });
  }

  private ownLinks(copy: Site, original: Site): Link[] {
    const { block, rule } = copy;
    const linkAt = (valueRule: ValueRule, attribute?: string): Link[] => {
      const datum = { route: original.route, attribute, rule: valueRule };
      return this.link(attribute ?? block.name, datum, { ...datum, route: copy.route }, block.line);
    };
    const attributeLinks = Object.entries(rule.attributes ?? {}).flatMap(([name, valueRule]) => {
      if (valueRule.type !== 'real' || !(name in block.attributes)) return [];
      if (applies(valueRule, original.block, rule)) return linkAt(valueRule, name);
      this.errors.add(
        'no datum',
        block.line,
        `the TYPE of this ${block.name} does not use ${name}; perturb one of its own`,
      );
      return [];
    });
    return [...attributeLinks, ...(rule.value && block.value !== undefined ? linkAt(rule.value) : [])];
  }

  private link(name: string, datum: Address, perturbed: Address, line?: number): Link[] {
    const [before, after] = [valueAt(this.root, datum), valueAt(this.root, perturbed)!];
    if (before === undefined)
      this.errors.add('no datum', line, `the deck gives no ${name} to perturb; add it there first`);
    else if (shapeFault(before, datum.rule) || shapeFault(after, datum.rule)) return [];
    else if (datum.rule.type === 'real') return [{ datum, perturbed, copies: [], line }];
    else if (!sameValue(before, after))
      this.errors.add('whole', line, `${name} is whole, and only real numbers can be perturbed`);
    return [];
  }

  /** Text and whole-number attributes name a block. A POINT is named by its first value. */
  private originalOf({ block, rule }: Site, parent: Site): Site | undefined {
    const keys =
      block.name === 'POINT'
        ? [FIRST_VALUE]
        : Object.keys(block.attributes)
            .filter((name) => rule.attributes?.[name]?.type !== 'real')
            .sort();
    const found = this.lookUp(parent, block.name, keys, keyOf({ block, rule }, keys));
    if (found.length === 1) return found[0];
    this.errors.add('no datum', block.line, () => {
      const where = labelOf(parent.block);
      if (block.name === 'POINT')
        return `${where} has no such POINT; repeat all its points, or keep this one's first value`;
      const named = [block.name, ...keys.map((name) => `${name}=${quote(formatValue(block.attributes[name]))}`)].join(
        ' ',
      );
      if (found.length > 1)
        return `${named} fits ${found.length} blocks of ${where}; add the attributes that tell them apart`;
      const ids = this.lookUp(parent, block.name, [], '')
        .flatMap((site) => site.block.attributes.ID ?? [])
        .map(String);
      const { ID } = block.attributes;
      const unknownId = typeof ID === 'string' && ids.length > 0 && !ids.some((id) => sameValue(id, ID));
      return `${where} has no ${named} to perturb; ${unknownId ? suggest(ID, ids) : 'repeat a block that the deck has'}`;
    });
    return undefined;
  }

  private lookUp(parent: Site, name: string, keys: readonly string[], key: string): Site[] {
    const tables = this.lookups.get(parent.block) ?? new Map<string, Map<string, Site[]>>();
    this.lookups.set(parent.block, tables);
    const tableName = [name, ...keys].join();
    if (!tables.has(tableName)) {
      const table = new Map<string, Site[]>();
      for (const site of childSites(parent, (child) => child.name === name)) {
        const siteKey = keyOf(site, keys);
        if (!table.has(siteKey)) table.set(siteKey, []);
        table.get(siteKey)!.push(site);
      }
      tables.set(tableName, table);
    }
    return tables.get(tableName)!.get(key) ?? [];
  }
}

const FIRST_VALUE = '#first';

function keyOf({ block, rule }: Pick<Site, 'block' | 'rule'>, keys: readonly string[]): string {
  const valueOf = (key: string): unknown =>
    key === FIRST_VALUE ? (block.value as number[] | undefined)?.[0] : attributeOf(block, rule, key);
  return keys.map((key) => nameKey(String(valueOf(key)))).join('\n');
}

function labelOf({ name, attributes: { ID } }: Block): string {
  return ID === undefined ? name : `${name} ${quote(String(ID))}`;
}
