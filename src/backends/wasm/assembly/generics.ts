// Choices made at compile time. A generic function is compiled once for each class that it is given,
// with that class's methods inlined, so its loops hold neither calls nor branches on the choice.

/** Gives access to the methods of a class that has no fields. Nothing is allocated. */
export function methodsOf<T>(): T {
  return changetype<T>(0);
}

@unmanaged
export class Forward {}

@unmanaged
export class Back {}
