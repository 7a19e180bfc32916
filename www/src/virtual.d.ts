declare module "virtual:examples" {
  const examples: import("./course/example.ts").Example[];
  export default examples;
}
