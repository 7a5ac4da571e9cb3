import type { Row, RowName } from "../measurement";
import { figureName, isVariant, type Variant } from "../variants";

interface Figure {
  name: string;
  row: RowName;
  variant: Variant;
}

/** Reads a name such as "S3" or "s3.untimed". */
export function figureNamed(text: string, rows: Omit<Row<never, object>, "run">[]): Figure {
  const wanted = text.trim().toLowerCase();
  const row = rows.find(({ id }) => id.toLowerCase() === wanted.split(".")[0]);
  if (!row) {
    const ids = rows.map(({ id }) => id).join(" ");
    throw new Error(`${JSON.stringify(text)} is not a row that can be profiled. Those are ${ids}.`);
  }
  const variants: Variant[] = ["tickwork", ...(row.alsoOn ?? []).filter(isVariant)];
  const figures = variants.map((variant) => ({ name: figureName(row.id, variant), row, variant }));
  const figure = figures.find(({ name }) => name.toLowerCase() === wanted);
  if (!figure) {
    const names = figures.map(({ name }) => name).join(", ");
    throw new Error(`${JSON.stringify(text)} is not measured. That row has only ${names}.`);
  }
  return figure;
}
