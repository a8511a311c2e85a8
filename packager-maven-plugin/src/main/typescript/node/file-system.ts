import posix from "path-browserify";
import { SmallUrl } from "./small-url";

type Place = string | SmallUrl;

/**
 * The part of Node's `fs` that reads.
 *
 * @param list gives the names in a folder, those of folders with a slash at the end
 */
export function fileSystem(
  resolve: (file: string) => string,
  read: (file: string) => string | undefined,
  list: (folder: string) => string[] | undefined,
) {
  const at = (file: Place) => (file instanceof SmallUrl ? file.pathname : resolve(file));
  const missing = (file: Place): never => {
    throw Error(`${posix.basename(at(file))} is not a file of this project`);
  };
  const entry = (name: string) => ({
    name: name.replace("/", ""),
    mtimeMs: 1,
    isDirectory: () => name.endsWith("/"),
    isFile: () => !name.endsWith("/"),
  });
  const listed = (file: Place) =>
    list(posix.dirname(at(file)))?.find((name) => entry(name).name == posix.basename(at(file)));
  return {
    readFileSync: (file: Place) => read(at(file)) ?? missing(file),
    existsSync: (file: Place) => !!listed(file),
    statSync: (file: Place) => entry(listed(file) ?? missing(file)),
    realpathSync: at,
    readdirSync: (folder: Place, options?: { withFileTypes?: boolean }) =>
      (list(at(folder)) ?? missing(folder)).map((name) =>
        options?.withFileTypes ? entry(name) : entry(name).name,
      ),
  };
}
