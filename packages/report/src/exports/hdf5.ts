import { MODALITIES, type Modality } from "@sleepgate/schemas";
import h5wasm from "h5wasm";

export type Embeddings = Partial<Record<Modality, { shape: number[]; data: Float32Array }>>;

/** One float32 dataset of [5 s tokens, 128] for each modality, as SleepFM's `generate_embeddings.py` writes. */
export async function embeddingsHdf5(embeddings: Embeddings): Promise<Uint8Array> {
  const { FS } = await h5wasm.ready;
  // This is the WebAssembly module's own memory, not the disk, and nothing else runs until the file is gone again.
  const path = "/embeddings.hdf5";
  const file = new h5wasm.File(path, "w");
  try {
    try {
      for (const name of MODALITIES) {
        const embedding = embeddings[name];
        if (embedding) file.create_dataset({ name, data: embedding.data, shape: embedding.shape, dtype: "<f" });
      }
    } finally {
      file.close();
    }
    return FS.readFile(path);
  } finally {
    FS.unlink(path);
  }
}

/** The embeddings in a file that `embeddingsHdf5` wrote. */
export async function readEmbeddingsHdf5(bytes: Uint8Array): Promise<Embeddings> {
  const { FS } = await h5wasm.ready;
  const path = "/saved-embeddings.hdf5";
  FS.writeFile(path, bytes);
  try {
    const file = new h5wasm.File(path, "r");
    try {
      const embeddings: Embeddings = {};
      for (const name of MODALITIES.filter((modality) => file.keys().includes(modality))) {
        const dataset = file.get(name);
        if (!(dataset instanceof h5wasm.Dataset)) continue;
        const { shape, value } = dataset;
        if (shape && value instanceof Float32Array) embeddings[name] = { shape, data: value };
      }
      return embeddings;
    } finally {
      file.close();
    }
  } finally {
    FS.unlink(path);
  }
}
