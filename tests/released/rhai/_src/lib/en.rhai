export const HELLO = "Hello";
