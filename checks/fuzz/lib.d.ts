// The fuzzer and its models run only on Node, which has `findLast` and `toReversed`.
/// <reference lib="es2023.array" />
