import { create, type MessageInitShape, toBinary } from "@bufbuild/protobuf";
import {
  type AttributeProtoSchema,
  AttributeProto_AttributeType as AttributeType,
  TensorProto_DataType as DataType,
  ModelProtoSchema,
  type NodeProtoSchema,
  type TensorProtoSchema,
  type ValueInfoProtoSchema,
} from "onnx-buf";
import type { Tensor } from "../tensor.ts";

/** The name of a value in a graph. */
export type Value = string;
/** A named size is free to vary from run to run. */
export type Size = number | string;
type Attributes = Record<string, number | number[] | string>;

const IR_VERSION = 8n;
const OPSETS = { "": 17n, "com.microsoft": 1n };

/** Builds one ONNX graph, node by node. */
export class Graph {
  readonly #nodes: MessageInitShape<typeof NodeProtoSchema>[] = [];
  readonly #constants: MessageInitShape<typeof TensorProtoSchema>[] = [];
  readonly #inputs: MessageInitShape<typeof ValueInfoProtoSchema>[] = [];

  input(shape: Size[]): Value {
    const name = "input";
    const elemType = DataType.FLOAT;
    const dim = shape.map((size) => ({
      value:
        typeof size === "number"
          ? ({ case: "dimValue", value: BigInt(size) } as const)
          : ({ case: "dimParam", value: size } as const),
    }));
    this.#inputs.push({ name, type: { value: { case: "tensorType", value: { elemType, shape: { dim } } } } });
    return name;
  }

  constant({ shape, data }: Tensor): Value {
    return this.#store(shape, DataType.FLOAT, data);
  }

  integers(values: number[]): Value {
    return this.#store([values.length], DataType.INT64, BigInt64Array.from(values, BigInt));
  }

  /** `operator` is a standard one, such as `Relu`, or carries its domain, as in `com.microsoft.MultiHeadAttention`. */
  op(operator: string, inputs: Value[], attributes: Attributes = {}): Value {
    const dot = operator.lastIndexOf(".");
    const opType = operator.slice(dot + 1);
    const name = `${opType}_${this.#nodes.length}`;
    const attribute = Object.entries(attributes).map(([key, value]) => encodeAttribute(key, value));
    this.#nodes.push({
      name,
      opType,
      domain: operator.slice(0, Math.max(dot, 0)),
      input: inputs,
      output: [name],
      attribute,
    });
    return name;
  }

  add(a: Value, b: Value): Value {
    return this.op("Add", [a, b]);
  }

  /** As in ONNX, -1 is whatever remains and 0 keeps the size that was there. */
  reshape(input: Value, shape: number[]): Value {
    return this.op("Reshape", [input, this.integers(shape)]);
  }

  mean(input: Value, axis: number): Value {
    return this.op("ReduceMean", [input], { axes: [axis], keepdims: 0 });
  }

  /** `result` must be an operator's. Its node writes the graph's output, where an `Identity` after it would copy that. */
  serialize(result: Value): Uint8Array {
    const model = create(ModelProtoSchema, {
      irVersion: IR_VERSION,
      producerName: "sleepgate",
      opsetImport: Object.entries(OPSETS).map(([domain, version]) => ({ domain, version })),
      graph: {
        name: "sleepfm",
        node: this.#nodes.map((node) => (node.name === result ? { ...node, output: ["output"] } : node)),
        initializer: this.#constants,
        input: this.#inputs,
        output: [{ name: "output", type: { value: { case: "tensorType", value: { elemType: DataType.FLOAT } } } }],
      },
    });
    return toBinary(ModelProtoSchema, model);
  }

  #store(shape: number[], dataType: DataType, data: ArrayBufferView): Value {
    const name = `constant_${this.#constants.length}`;
    const rawData = new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
    this.#constants.push({ name, dims: shape.map(BigInt), dataType, rawData });
    return name;
  }
}

function encodeAttribute(name: string, value: Attributes[string]): MessageInitShape<typeof AttributeProtoSchema> {
  if (typeof value === "string") return { name, type: AttributeType.STRING, s: new TextEncoder().encode(value) };
  if (typeof value === "number") return { name, type: AttributeType.INT, i: BigInt(value) };
  return { name, type: AttributeType.INTS, ints: value.map(BigInt) };
}
