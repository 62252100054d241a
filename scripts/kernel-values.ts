// Gives `new` in a kernel the meaning of a local struct, at the cost of no instruction.
//
// Each `new` gets a static slot. A function that returns an object is compiled anew for each place that calls it,
// inlined or not, so two results never share a slot. A slot is written again only when the same expression runs again
// by the same calls. The old value could outlive that in three ways, and each is an error: through an assignment,
// through recursion, or in another thread.
import { Compiler, DiagnosticCode, Function, type Class, type Node } from 'assemblyscript';

const original = Object.create(null, Object.getOwnPropertyDescriptors(Compiler.prototype)) as Compiler;

function refuse(compiler: Compiler, node: Node, reason: string): void {
  compiler.error(DiagnosticCode.User_defined_0, node.range, reason);
}

function copyOf(instance: Function, number: number): Function {
  const { name, prototype, typeArguments, signature, contextualTypeArguments } = instance;
  const copy = new Function(`${name}~${number}`, prototype, typeArguments, signature, contextualTypeArguments);
  copy.original = instance;
  return copy;
}

export interface Slot {
  address: number;
  size: number;
}

/**
 * Holds for the next compilation, which fills the list. Transforms run before types are resolved, so this overrides the
 * compiler's methods.
 */
export function allocateStatically(threaded: boolean): Slot[] {
  const callers: Function[] = [];
  const recursive = new Set<Function>();
  const valueClasses = new Set<Class | null>();
  const assignments: [Class | null, Node][] = [];
  let copies = 0;
  const slots: Slot[] = [];

  const overrides: Partial<Compiler> & ThisType<Compiler> = {
    makeAllocation(made) {
      valueClasses.add(made);
      const size = made.nextMemoryOffset;
      const address = (this.addAlignedMemorySegment(new Uint8Array(size)).offset as unknown as { low: number }).low;
      slots.push({ address, size });
      return this.module.i32(address);
    },
    addAlignedMemorySegment(...args) {
      const place = this.currentFlow.sourceFunction.declaration.name;
      if (threaded) refuse(this, place, 'Threads would share what `new` or `memory.data` gives. Use their own tables.');
      return original.addAlignedMemorySegment.apply(this, args);
    },
    compileFunction(instance, ...rest) {
      const slotsBefore = slots.length;
      callers.push(instance.original);
      const compiled = original.compileFunction.call(this, instance, ...rest);
      callers.pop();
      if (recursive.has(instance.original) && slots.length > slotsBefore) {
        refuse(this, instance.declaration.name, `${instance.original.name} is recursive, so it cannot use \`new\`.`);
      }
      return compiled;
    },
    makeCallDirect(instance, operands, node, ...rest) {
      if (callers.includes(instance)) recursive.add(instance);
      else if (instance.signature.returnType.isClass) {
        if (instance.prototype.bodyNode) instance = copyOf(instance, copies++);
        else if (instance.name === 'constructor') refuse(this, node, 'A class needs a constructor for `new`.');
      }
      return original.makeCallDirect.call(this, instance, operands, node, ...rest);
    },
    makeAssignment(target, value, type, node, ...rest) {
      assignments.push([type.getClass(), node]);
      return original.makeAssignment.call(this, target, value, type, node, ...rest);
    },
    compile() {
      const module = original.compile.call(this);
      for (const [assigned, node] of assignments) {
        if (valueClasses.has(assigned)) refuse(this, node, `= does not copy a ${assigned?.name}. Set its fields.`);
      }
      return module;
    },
  };
  Object.assign(Compiler.prototype, overrides);
  return slots;
}
