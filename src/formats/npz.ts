// NumPy's .npz format: a zip archive of .npy files.
import { unzipSync, zipSync, type Unzipped } from 'fflate';
import { InputError, messageOf } from '../errors.js';
import { decodeNpy, encodeNpy, type NumericArray } from './npy.js';

export type NamedArrays = Record<string, NumericArray>;

const EXTENSION = '.npy';
const MOST_UNZIPPED_BYTES = 2 ** 31;
/** A fixed date, so that the same arrays give the same bytes. */
const STAMP = new Date(2000, 0, 1);

export function encodeNpz(arrays: NamedArrays): Uint8Array {
  const files = Object.entries(arrays).map(([name, array]) => [name + EXTENSION, encodeNpy(array)] as const);
  // The quickest level already squeezes out uniform regions, and the rest hardly compresses.
  return zipSync(Object.fromEntries(files), { level: 1, mtime: STAMP });
}

/** Compressed or not. `source` names the file in messages. */
export function decodeNpz(bytes: Uint8Array, source = 'The file', mostBytes = MOST_UNZIPPED_BYTES): NamedArrays {
  let total = 0;
  let files: Unzipped;
  try {
    files = unzipSync(bytes, {
      filter: ({ name, originalSize }) => {
        if (!name.endsWith(EXTENSION)) return false;
        total += originalSize;
        if (total > mostBytes) throw new InputError(`${source} unzips to more than the limit of ${mostBytes} bytes.`);
        return true;
      },
    });
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(`${source} is cut off, or is not an .npz archive (${messageOf(error)}).`);
  }
  return Object.fromEntries(Object.entries(files).map(([name, file]) => [name.slice(0, -EXTENSION.length), decodeNpy(file, `${source}: ${name}`)]));
}
