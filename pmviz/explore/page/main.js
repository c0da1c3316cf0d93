// Starts the page.

import { columnsForm } from "./columns_form.js";
import { Explorer } from "./explorer.js";
import { openListsByKeys } from "./lists.js";
import { preferredTheme } from "./memory.js";
import { ask, busy } from "./server.js";

document.documentElement.dataset.theme = preferredTheme();
openListsByKeys();
await busy(async () => {
  const opening = await ask("/open");
  if (opening.columns) columnsForm(opening.columns, { canCancel: false });
  else await new Explorer(opening).start();
});
