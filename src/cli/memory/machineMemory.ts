import { totalmem } from 'node:os';
import { addressesInUse, addressLimit } from './addressSpace.ts';

/**
 * The bytes that this process may take: the machine's, or less under a container's or a scheduler's
 * limit. What is free at the moment is not asked, as that leaves out the disk's cache.
 */
export function machineMemory(): number {
  return Math.min(
    totalmem(),
    process.constrainedMemory() || Infinity,
    addressLimit() - addressesInUse(),
  );
}
