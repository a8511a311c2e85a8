export const greet = (name: string) => `Hello from the library, ${name}`;
