import { BINARY, field, INT, STRING, structType } from "../../core/data-types.js";
import type { FileFormat } from "../format.js";
import { decodeImage } from "./decode-image.js";
import { wholeFileFormat, withScheme } from "./whole-file-format.js";

const SIZES = ["height", "width", "nChannels", "mode"].map((name) => field(name, INT));
const SCHEMA = [field("image", structType([field("origin", STRING), ...SIZES, field("data", BINARY)]))];

export const imageFormat: FileFormat = wholeFileFormat(
  "image",
  SCHEMA,
  async ({ path, options, positions, content }) => {
    const dropsInvalid = options.flag("dropInvalid") ?? false;
    if (positions.length === 0 && !dropsInvalid) return [];
    const origin = withScheme(path.replace(/[ "#%<>?[\\\]^`{|}]/g, encodeURIComponent), "file://");
    const image = await decodeImage(await content(), path);
    if (image === undefined) return dropsInvalid ? undefined : [[origin, -1, -1, -1, -1, new Uint8Array(0)]];
    // OpenCV's number for this many channels of unsigned bytes.
    const mode = 8 * (image.channels - 1);
    return [[origin, image.height, image.width, image.channels, mode, image.data]];
  },
);
