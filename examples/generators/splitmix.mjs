// rngaudit test 'exec:node splitmix.mjs {seed}' --bits 64 --seed 1 --max-bytes 16M
import process from "node:process";
import { Readable } from "node:stream";

/**
 * Blocks without end: rngaudit stops the program when it has read enough.
 * @param {bigint} state
 * @returns {Generator<Uint8Array>}
 */
function* splitmix(state) {
  for (;;) {
    const block = new BigUint64Array(1024);
    for (let i = 0; i < block.length; i++) {
      state = BigInt.asUintN(64, state + 0x9e3779b97f4a7c15n);
      let z = BigInt.asUintN(64, (state ^ (state >> 30n)) * 0xbf58476d1ce4e5b9n);
      z = BigInt.asUintN(64, (z ^ (z >> 27n)) * 0x94d049bb133111ebn);
      block[i] = z ^ (z >> 31n);
    }
    yield new Uint8Array(block.buffer);
  }
}

Readable.from(splitmix(BigInt(process.argv[2]))).pipe(process.stdout);
