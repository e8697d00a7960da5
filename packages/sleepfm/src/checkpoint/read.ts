import { InputError } from "@sleepgate/edf-core";
import * as z from "zod";
import { elementCount, type Tensor } from "../tensor.ts";
import { Call, Global, unpickle } from "./pickle.ts";
import { unzip } from "./unzip.ts";

export type StateDict = Map<string, Tensor>;

/** No honest checkpoint holds many more numbers than it has bytes. */
const MOST_EXPANSION = 16;

/** The tensors of a PyTorch zip checkpoint, without the `module.` that `DataParallel` puts before their names. */
export async function readCheckpoint(bytes: Uint8Array, name: string): Promise<StateDict> {
  try {
    const files = unzip(bytes, MOST_EXPANSION * bytes.length);
    const pickle = files.get("data.pkl");
    if (!pickle) throw new Error("it holds no data.pkl");
    return tensorsOf(unpickle(pickle), files, MOST_EXPANSION * bytes.length);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.replace(/\.( .*)?$/s, "") : "it cannot be read";
    throw new InputError("bad-checkpoint", `${name} is not a sound PyTorch checkpoint: ${reason}. Download it again.`, {
      cause,
    });
  }
}

const Count = z.int().nonnegative();
const StorageId = z.tuple([z.literal("storage"), z.instanceof(Global), z.string()], z.unknown());
const TensorArguments = z.tuple(
  [
    z
      .instanceof(Call)
      .transform(({ args }) => args)
      .pipe(StorageId),
    Count,
    z.array(Count).max(8),
    z.array(Count).max(8),
  ],
  z.unknown(),
);

const STORAGES: Record<string, [width: number, read: (view: DataView, offset: number) => number]> = {
  "torch.FloatStorage": [4, (view, offset) => view.getFloat32(offset, true)],
  "torch.DoubleStorage": [8, (view, offset) => view.getFloat64(offset, true)],
  "torch.HalfStorage": [2, (view, offset) => view.getFloat16(offset, true)],
  "torch.LongStorage": [8, (view, offset) => Number(view.getBigInt64(offset, true))],
};

function isCallTo(value: unknown, prefix: string): value is Call {
  return value instanceof Call && value.callee instanceof Global && value.callee.name.startsWith(prefix);
}

function tensorsOf(root: unknown, files: Map<string, Uint8Array>, mostElements: number): StateDict {
  const state: unknown = root instanceof Map ? (root.get("state_dict") ?? root.get("model_state_dict") ?? root) : null;
  if (!(state instanceof Map)) throw new Error("it holds no dictionary of tensors");
  const tensors: StateDict = new Map();
  let room = mostElements;
  for (const [key, entry] of state) {
    if (typeof key !== "string") throw new Error("a tensor has no name");
    const value: unknown = isCallTo(entry, "torch._utils._rebuild_parameter") ? entry.args[0] : entry;
    const parsed = TensorArguments.safeParse(isCallTo(value, "torch._utils._rebuild_tensor") && value.args);
    if (!parsed.success) throw new Error(`${key} is not a tensor`);
    const [[, type, storage], offset, shape, strides] = parsed.data;
    room -= elementCount(shape);
    if (!(room >= 0)) throw new Error(`${key} claims the shape [${shape.join(", ")}]`);
    const data = gather(files.get(`data/${storage}`), type.name, offset, shape, strides);
    if (!data) throw new Error(`${key} has no readable ${type.name} of its size`);
    if (!data.every(Number.isFinite)) throw new Error(`${key} holds values that are not finite`);
    tensors.set(key.replace(/^module\./, ""), { shape, data });
  }
  return tensors;
}

/** Copies out a strided view, or gives null when it reaches past its storage. */
function gather(
  bytes: Uint8Array | undefined,
  type: string,
  offset: number,
  shape: number[],
  strides: number[],
): Float32Array | null {
  if (!bytes || !Object.hasOwn(STORAGES, type) || strides.length !== shape.length) return null;
  const [width, read] = STORAGES[type];
  const data = new Float32Array(elementCount(shape));
  const last = shape.reduce((index, size, axis) => index + (size - 1) * strides[axis], offset);
  if (data.length > 0 && (last + 1) * width > bytes.length) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0; i < data.length; i++) {
    let index = offset;
    for (let axis = shape.length - 1, rest = i; axis >= 0; axis--) {
      index += (rest % shape[axis]) * strides[axis];
      rest = Math.floor(rest / shape[axis]);
    }
    data[i] = read(view, index * width);
  }
  return data;
}
