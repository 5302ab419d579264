/** Starts the bundled command line. Node 22.8 and later can keep what they compile of it, and then start sooner. */
import * as nodeModule from "node:module"

// The cache must be on before the program is loaded, which a static import would not wait for.
if ("enableCompileCache" in nodeModule) nodeModule.enableCompileCache()
void import("./main.js")
