/** Through this, `require` reaches the copy of zod that `import` gives. */
export { z } from "zod";
