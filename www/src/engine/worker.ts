import * as glue from "lean/glue.js";
import { serve } from "./serve.ts";

serve(glue);
