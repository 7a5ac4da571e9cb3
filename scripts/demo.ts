// The tour of `tickwork demo`, from the source: npm run demo
import { runDemo } from "../cli/demo/tour";

export default runDemo(console.log);
