import { isDeepStrictEqual } from "node:util";
import type { CompilationJob } from "hardhat/types";

/**
 * Hardhat makes a job for each override, even when another job compiles the same files in the same way. Such a job
 * joins the larger one, whose input stays as it was. The longest come first, judged by the size of their sources.
 */
export function planJobs(jobs: CompilationJob[]): CompilationJob[] {
  const planned: CompilationJob[] = [];
  for (const job of [...jobs].sort((a, b) => sizeOf(b) - sizeOf(a))) {
    const larger = planned.find((other) => includes(other, job));
    if (larger) planned[planned.indexOf(larger)] = larger.merge(job);
    else planned.push(job);
  }
  return planned;
}

function sizeOf(job: CompilationJob): number {
  return job.getResolvedFiles().reduce((sum, { content }) => sum + content.rawContent.length, 0);
}

function includes(larger: CompilationJob, job: CompilationJob): boolean {
  const names = new Set(larger.getResolvedFiles().map(({ sourceName }) => sourceName));
  return (
    isDeepStrictEqual(larger.getSolcConfig(), job.getSolcConfig()) &&
    job.getResolvedFiles().every(({ sourceName }) => names.has(sourceName))
  );
}
