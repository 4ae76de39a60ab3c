/** The finding whose card is shown: the row that was clicked, until a new one comes, and else the newest. */
export class Picked<Row> {
  #choice = $state.raw<{ key: string; count: number }>();

  /** @param rows the newest first */
  constructor(
    private readonly rows: () => Row[],
    private readonly keyOf: (row: Row) => string,
  ) {}

  get row(): Row | undefined {
    const [rows, choice] = [this.rows(), this.#choice];
    return rows.find((row) => choice?.count === rows.length && this.keyOf(row) === choice.key) ?? rows.at(0);
  }

  readonly visitOf = (row: Row) => (): unknown => (this.#choice = { key: this.keyOf(row), count: this.rows().length });
}
