const PAGE_SIZE = 64;

interface Page<T> {
  readonly items: (T | undefined)[];
  size: number;
}

/** A page is known by its first id. */
const pageOf = (id: number): number => id - (id % PAGE_SIZE);

/**
 * A map for ids that count up. Neighbours share a page, which goes when its last item does, so a large society
 * does not pay for a hash table that is rebuilt again and again as it grows and shrinks.
 */
export class IdTable<T> {
  size = 0;
  private readonly pages = new Map<number, Page<T>>();
  /** The page last used, since the next id is often near. */
  private page: Page<T> | undefined = undefined;
  private pageNumber = -1;

  get(id: number): T | undefined {
    return this.turnTo(pageOf(id))?.items[id % PAGE_SIZE];
  }

  /** The id must be new to the table. */
  add(id: number, item: T): void {
    let page = this.turnTo(pageOf(id));
    if (!page) {
      page = this.page = { items: new Array<T | undefined>(PAGE_SIZE), size: 0 };
      this.pages.set(pageOf(id), page);
    }
    page.items[id % PAGE_SIZE] = item;
    page.size++;
    this.size++;
  }

  delete(id: number): void {
    const page = this.turnTo(pageOf(id));
    if (page?.items[id % PAGE_SIZE] === undefined) return;
    page.items[id % PAGE_SIZE] = undefined;
    this.size--;
    if (--page.size > 0) return;
    this.pages.delete(pageOf(id));
    this.page = undefined;
  }

  /** A copy. It is in the order of the ids, if they were added in that order. */
  values(): T[] {
    const values: T[] = [];
    for (const { items } of this.pages.values())
      for (const item of items) if (item !== undefined) values.push(item);
    return values;
  }

  private turnTo(pageNumber: number): Page<T> | undefined {
    if (pageNumber !== this.pageNumber) {
      this.pageNumber = pageNumber;
      this.page = this.pages.get(pageNumber);
    }
    return this.page;
  }
}
