import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./Button.tsx";

interface Props<Item> {
  items: readonly Item[];
  size: number;
  class: string;
  children: (item: Item) => ComponentChildren;
}

/** A list that starts with its first few items, because drawing hundreds at once would stall the page. */
export function Batches<Item>({ items, size, class: className, children: draw }: Props<Item>) {
  const [shown, setShown] = useState(size);
  return (
    <ul class={className}>
      {items.slice(0, shown).map((item, index) => (
        <li key={index}>{draw(item)}</li>
      ))}
      {items.length > shown && (
        <li>
          <Button look="quiet" act={() => setShown(shown + size)}>
            Show more ({items.length - shown} left)
          </Button>
        </li>
      )}
    </ul>
  );
}
