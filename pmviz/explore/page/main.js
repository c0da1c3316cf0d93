// Starts the page.

import { Explorer } from "./explorer.js";
import { Memory } from "./memory.js";
import { ask } from "./server.js";

const opening = await ask("/open");
new Explorer(opening, new Memory(opening.session)).update();
