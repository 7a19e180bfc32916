import * as glue from "full/glue.js";
import { serve } from "../engine/serve.ts";

serve(glue);
