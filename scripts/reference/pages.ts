import { architecturePage } from './architecture-page.js';
import { commandPage } from './command-page.js';
import { deckPage } from './deck-page.js';
import { planPage } from './plan-page.js';
import { toolingPage } from './tooling-page.js';

/** The text of each generated page, by its name in docs/. */
export async function referencePages(): Promise<Record<string, string>> {
  return {
    'architecture.md': await architecturePage(),
    'command-reference.md': await commandPage(),
    'deck-reference.md': deckPage(),
    'plan-reference.md': planPage(),
    'tooling-reference.md': toolingPage(),
  };
}
