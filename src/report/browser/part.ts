import type { BufferGeometry } from 'three';
import type { PartView } from '../page.js';
import { fromBase64, unpackValues } from '../unpacking.js';
import { download, drawFigures, make } from './dom.js';
import { legendOf, numberText } from './legend.js';
import { PartScene } from './scene.js';
import { paint, sheetGeometry } from './sheet-geometry.js';

const PLAY_INTERVAL_MS = 150;

function checkbox(label: string, checked: boolean, onChange: (checked: boolean) => void): HTMLElement {
  const box = make('input', { type: 'checkbox', checked, onchange: () => onChange(box.checked) });
  return make('label', {}, box, label);
}

/** The controls round a scene. */
class PartViewer {
  private readonly mapChoice = make('select', { ariaLabel: 'Map', onchange: () => this.showMap() });
  private readonly slider = make('input', {
    type: 'range',
    ariaLabel: 'Time',
    min: '0',
    oninput: () => this.showFrame(),
  });
  private readonly moment = make('output');
  private readonly legend = make('div', { className: 'legend' });
  private readonly readout = make('div', { className: 'readout', hidden: true });
  private readonly elementIds: Int32Array;
  private geometry!: BufferGeometry;
  private values?: Float64Array;
  private player?: number;

  constructor(
    private readonly view: PartView,
    private readonly scene: PartScene,
    canvas: HTMLCanvasElement,
    place: HTMLElement,
  ) {
    this.elementIds = new Int32Array(fromBase64(view.elementIds));
    this.mapChoice.append(...view.maps.map(({ label }) => make('option', {}, label)));
    this.slider.max = `${view.frames.length - 1}`;
    this.slider.value = this.slider.max;
    const hint = make('small', {}, 'Drag to turn. Ctrl + wheel or pinch to zoom.');
    place.append(this.toolbar(canvas), make('div', { className: 'stage' }, canvas, hint, this.readout), this.legend);
    if (view.frames.length > 1) {
      const play = make('button', { onclick: () => this.play() }, 'Play');
      place.append(make('div', { className: 'timeline' }, play, this.slider, this.moment));
    }
    canvas.onpointermove = canvas.onpointerup = (event) => this.point(event);
    canvas.onpointerleave = ({ pointerType }) => pointerType === 'touch' || (this.readout.hidden = true);
    this.showFrame();
    scene.resetView();
    scene.draw();
  }

  private toolbar(canvas: HTMLCanvasElement): HTMLElement {
    const { view, scene } = this;
    const save = (): void => canvas.toBlob((image) => image && download(`${this.mapChoice.value}.png`, image));
    return make(
      'div',
      { className: 'toolbar' },
      this.mapChoice,
      ...(view.mirrors.length > 0 ? [checkbox('Whole part', true, (on) => scene.showMirrors(on))] : []),
      checkbox('Mesh', view.showsEdges ?? false, (on) => scene.showEdges(on)),
      ...view.tools.map(({ name }, tool) => checkbox(name, false, (on) => scene.showTool(tool, on))),
      make(
        'span',
        {},
        make('button', { onclick: () => scene.resetView() }, 'Reset view'),
        make('button', { onclick: save }, 'Save PNG'),
      ),
    );
  }

  private get frame(): PartView['frames'][number] {
    return this.view.frames[this.slider.valueAsNumber];
  }

  private showFrame(): void {
    this.geometry = sheetGeometry(this.frame.positions, this.view.triangles);
    this.moment.value = this.frame.label;
    this.showMap();
  }

  private showMap(): void {
    const index = this.mapChoice.selectedIndex;
    const [map, packed] = [this.view.maps[index], this.frame.values[index]];
    this.values = packed ? unpackValues(packed) : undefined;
    paint(this.geometry, map, this.values);
    this.legend.replaceChildren(packed ? legendOf(map) : 'This map is known only at the end of a stage.');
    this.readout.hidden = true;
    this.scene.showSheet(this.geometry, this.frame.toolShifts);
  }

  private play(): void {
    const { slider } = this;
    clearTimeout(this.player);
    const show = (frame: number): void => {
      slider.valueAsNumber = frame;
      this.showFrame();
      const next = (): unknown => slider.valueAsNumber === frame && show(frame + 1);
      if (slider.value !== slider.max) this.player = setTimeout(next, PLAY_INTERVAL_MS);
    };
    show(slider.value === slider.max ? 0 : slider.valueAsNumber);
  }

  private point({ offsetX, offsetY, buttons, target }: PointerEvent): void {
    const { readout, values } = this;
    const element = buttons || !values ? undefined : this.scene.elementAt(offsetX, offsetY);
    readout.hidden = element === undefined;
    if (element === undefined || !values) return;
    const { label, categories } = this.view.maps[this.mapChoice.selectedIndex];
    const value = categories?.[Math.round(values[element])] ?? numberText(values[element]);
    readout.replaceChildren(`${label}: `, make('b', {}, value), make('br'), `Element ${this.elementIds[element]}`);
    const left = Math.max(0, Math.min(offsetX + 12, (target as HTMLElement).clientWidth - readout.offsetWidth));
    readout.style.translate = `${left}px ${Math.max(0, offsetY - readout.offsetHeight - 10)}px`;
  }
}

void drawFigures<PartView>('part', (view, place) => {
  const canvas = make('canvas', { role: 'img', ariaLabel: view.title ?? 'The part' });
  const context = canvas.getContext('webgl2', { antialias: true, preserveDrawingBuffer: true });
  if (!context)
    return place.append(make('p', {}, 'This browser has WebGL switched off, so it cannot show the part in 3-D.'));
  return new PartViewer(view, new PartScene(canvas, context, view), canvas, place);
});
