export const HELLO = "Hallo";
