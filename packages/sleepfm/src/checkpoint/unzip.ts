import { crc32 } from "node:zlib";
import { unzipSync } from "fflate";

const END_OF_DIRECTORY = "PK\x05\x06";

/** Each file's CRC-32, in the order of the archive's directory. fflate neither checks them nor gives them. */
function checksumsIn(archive: Buffer): number[] {
  const end = archive.lastIndexOf(END_OF_DIRECTORY);
  const count = archive.readUInt16LE(end + 10);
  const checksums: number[] = [];
  for (let at = archive.readUInt32LE(end + 16); checksums.length < count; ) {
    checksums.push(archive.readUInt32LE(at + 16));
    // An entry is 46 bytes, and then its name, its extra field and its comment.
    at += 46 + archive.readUInt16LE(at + 28) + archive.readUInt16LE(at + 30) + archive.readUInt16LE(at + 32);
  }
  return checksums;
}

/** A checkpoint's files, by their paths below the archive's one folder. */
export function unzip(bytes: Uint8Array, mostBytes: number): Map<string, Uint8Array> {
  if (bytes[0] !== 0x50 || bytes[1] !== 0x4b) throw new Error("it is not a zip archive");
  if (!Buffer.from(bytes.subarray(-(2 ** 16))).includes(END_OF_DIRECTORY)) throw new Error("it is cut short");
  const checksums = checksumsIn(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const names: string[] = [];
  let roomBytes = mostBytes;
  const contents = unzipSync(bytes, {
    filter({ name, originalSize }) {
      roomBytes -= originalSize;
      if (roomBytes < 0) throw new Error(`${name} claims ${originalSize} bytes`);
      if (names.push(name) > checksums.length) throw new Error("its directory is damaged");
      return true;
    },
  });
  const files = new Map<string, Uint8Array>();
  for (const [index, name] of names.entries()) {
    if (crc32(contents[name]) !== checksums[index]) throw new Error(`${name} fails its checksum`);
    files.set(name.slice(name.indexOf("/") + 1), contents[name]);
  }
  return files;
}
