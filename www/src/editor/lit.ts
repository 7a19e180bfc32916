// Lights up the rule that a derivation step used.
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

type Place = { from: number; to: number };

const lighting = StateEffect.define<Place | undefined>();
const mark = Decoration.mark({ class: "lit-rule" });

export const litPlace = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes }) {
    const effect = effects.find((effect) => effect.is(lighting));
    if (!effect) return marks.map(changes);
    return effect.value ? Decoration.set(mark.range(effect.value.from, effect.value.to)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export function light(view: EditorView, place: Place | undefined): void {
  view.dispatch({ effects: lighting.of(place) });
  if (!place) return;
  // Only the editor scrolls. On a phone, scrolling the page would take the stepper away from under the thumb.
  const { top, bottom } = view.lineBlockAt(place.from);
  const { scrollTop, clientHeight } = view.scrollDOM;
  if (top < scrollTop || bottom > scrollTop + clientHeight) view.scrollDOM.scrollTop = top - clientHeight / 3;
}
