export const BANG = "!";
