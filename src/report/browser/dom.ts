/** Strings among the children become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** Draws each figure of a class from the data in it, and lets the page breathe between them. */
export async function drawFigures<Data>(
  kind: string,
  draw: (data: Data, place: HTMLElement) => unknown,
): Promise<void> {
  for (const figure of document.querySelectorAll<HTMLElement>(`figure.${kind}`)) {
    const script = figure.querySelector('script')!;
    const place = make('div');
    script.after(place);
    try {
      await draw(JSON.parse(script.text), place);
    } catch (error) {
      place.replaceChildren(make('p', {}, `This picture could not be drawn: ${error}`));
      console.error(error);
    }
    figure.dataset.drawn = '';
    await new Promise((resolve) => setTimeout(resolve));
  }
}

export function download(name: string, content: Blob): void {
  const link = make('a', {
    download: name.replace(/[^\p{L}\p{N}._]+/gu, '-').toLowerCase(),
    href: URL.createObjectURL(content),
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
