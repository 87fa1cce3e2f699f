// The buffers, statuses and constants of the compression modules, which have one interface.
import {
  fail,
  type Frame,
  Referent,
  type Scalar,
  ScalarRef,
  str,
  type SubBody,
  type Value,
} from "../core/index.ts";
import { octetsOf } from "./octets.ts";

/** A buffer is given as a scalar or a reference to one. */
export function bufferAt(args: Frame, index: number, method: string): Scalar {
  const given = args.get(index);
  if (!(given instanceof Referent)) return args.cell(index);
  if (!(given instanceof ScalarRef)) fail(`${method}: buffer parameter is not a SCALAR reference`);
  return given.cell.get() instanceof Referent
    ? fail(`${method}: buffer parameter is a reference to a reference`)
    : given.cell;
}

export function outputBufferAt(args: Frame, index: number, method: string): Scalar {
  const buffer = bufferAt(args, index, method);
  return buffer.extras?.readOnly ? fail(`${method}: buffer parameter is read-only`) : buffer;
}

/** `where` ends the message for a character that is no byte. */
export function bytesIn(buffer: Scalar, where: string): string {
  return octetsOf(buffer.get() ?? "", `Wide character in ${where}`);
}

/** The `constant` that a module's AUTOLOAD calls. It gives an error, or else undef and the value. */
export function constantLookUp(
  library: string,
  constants: Readonly<Record<string, Value>>,
): SubBody {
  return (args) => {
    const name = str(args.get(0));
    if (!Object.hasOwn(constants, name)) return `${name} is not a valid ${library} macro`;
    return constants[name] === undefined
      ? `Your vendor has not defined ${library} macro ${name}, used`
      : [undefined, constants[name]];
  };
}
