import { total } from "./cart";

document.body.append(`${total(100)} in ${process.env.NODE_ENV}`);
