// What a CSS Module exports with viteConventions.
declare module "*.module.css" {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module "*.module.scss" {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module "*.module.sass" {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
declare module "*.module.styl" {
  const classes: Readonly<Record<string, string>>;
  export default classes;
}
