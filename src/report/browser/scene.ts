import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import {
  AmbientLight,
  Box3,
  BufferGeometry,
  DirectionalLight,
  DoubleSide,
  Group,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Material,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Sphere,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import type { Vec3 } from '../../mesh/triangle-mesh.js';
import type { PartView } from '../page.js';
import { indexedGeometry } from './sheet-geometry.js';

const FIELD_OF_VIEW = 25;
const VIEWPOINT = new Vector3(0.55, -1, 0.8).normalize();
/** It lies a little back, so that its edges are drawn over it. */
const SHEET = new MeshLambertMaterial({
  vertexColors: true,
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
});
const EDGES = new MeshBasicMaterial({ color: '#1c2530', wireframe: true, transparent: true, opacity: 0.18 });
const TOOL = new MeshLambertMaterial({
  color: '#b9c6d3',
  side: DoubleSide,
  transparent: true,
  opacity: 0.3,
  depthWrite: false,
  flatShading: true,
});

/** The modelled share of the part, and then its mirror images. */
function imagesOf({ mirrors }: PartView): Group[] {
  const images = [new Group()];
  for (const { axis, offset } of mirrors) {
    for (const image of images.map((each) => each.clone())) {
      image.scale.setComponent(axis, -1);
      image.position.setComponent(axis, 2 * offset);
      images.push(image);
    }
  }
  return images;
}

/** The part and its tools in a canvas. It draws only when something has changed. */
export class PartScene {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;
  private readonly images: Group[];
  private readonly sheets: Mesh[];
  private readonly edges: Mesh[];
  private readonly tools: Mesh[][];
  private isDrawDue = false;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    context: WebGL2RenderingContext,
    view: PartView,
  ) {
    this.renderer = new WebGLRenderer({ canvas, context });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.images = imagesOf(view);
    this.sheets = this.inEveryImage(new BufferGeometry(), SHEET);
    this.edges = this.inEveryImage(new BufferGeometry(), EDGES);
    this.showEdges(view.showsEdges ?? false);
    this.tools = view.tools.map(({ coordinates, triangles }) =>
      this.inEveryImage(indexedGeometry(coordinates, triangles), TOOL),
    );
    view.tools.forEach((_, tool) => this.showTool(tool, false));
    const headlight = new DirectionalLight('white', 1.9);
    headlight.position.set(-0.35, 0.6, 1);
    this.camera.add(headlight, headlight.target).up.set(0, 0, 1);
    this.scene.add(...this.images, this.camera, new AmbientLight('white', 1.3));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener('change', () => this.requestDraw());
    // The wheel and an upright swipe must still scroll the page. A pinch arrives as the wheel with Ctrl.
    canvas.addEventListener('wheel', (event) => event.ctrlKey || event.metaKey || event.stopImmediatePropagation(), {
      capture: true,
    });
    canvas.style.touchAction = 'pan-y';
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  showSheet(geometry: BufferGeometry, toolShifts: Vec3[]): void {
    if (geometry !== this.sheets[0].geometry) this.sheets[0].geometry.dispose();
    for (const mesh of [...this.sheets, ...this.edges]) mesh.geometry = geometry;
    this.tools.forEach((meshes, tool) => meshes.forEach(({ position }) => position.set(...toolShifts[tool])));
    this.requestDraw();
  }

  showTool(tool: number, visible: boolean): void {
    for (const mesh of this.tools[tool]) mesh.visible = visible;
    this.requestDraw();
  }

  showEdges(visible: boolean): void {
    for (const mesh of this.edges) mesh.visible = visible;
    this.requestDraw();
  }

  showMirrors(visible: boolean): void {
    for (const image of this.images.slice(1)) image.visible = visible;
    this.resetView();
  }

  resetView(): void {
    const { camera, controls, canvas } = this;
    const box = new Box3();
    this.scene.updateMatrixWorld();
    for (const sheet of this.sheets) if (sheet.parent!.visible) box.expandByObject(sheet);
    const { center, radius } = box.getBoundingSphere(new Sphere());
    // A stamping is flat, so it needs less height than its sphere does.
    const tallness = Math.min(1, 0.62 + box.getSize(new Vector3()).z / (2 * radius));
    const reach = radius * Math.max(tallness, (1.08 * canvas.clientHeight) / canvas.clientWidth);
    const distance = reach / Math.sin((FIELD_OF_VIEW * Math.PI) / 360);
    Object.assign(camera, { near: distance / 100, far: distance * 100 });
    camera.position.copy(center).addScaledVector(VIEWPOINT, distance);
    controls.target.copy(center);
    controls.update();
    this.requestDraw();
  }

  /** The element at a place in the canvas, in CSS pixels. */
  elementAt(x: number, y: number): number | undefined {
    const ray = new Raycaster();
    ray.setFromCamera(
      new Vector2((2 * x) / this.canvas.clientWidth - 1, 1 - (2 * y) / this.canvas.clientHeight),
      this.camera,
    );
    return ray.intersectObjects(this.sheets.filter(({ parent }) => parent!.visible))[0]?.faceIndex ?? undefined;
  }

  draw(): void {
    const { clientWidth, clientHeight } = this.canvas;
    this.isDrawDue = false;
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.updateProjectionMatrix();
    const size = this.renderer.getSize(new Vector2());
    if (size.x !== clientWidth || size.y !== clientHeight) this.renderer.setSize(clientWidth, clientHeight, false);
    this.renderer.render(this.scene, this.camera);
  }

  private requestDraw(): void {
    if (!this.isDrawDue) requestAnimationFrame(() => this.isDrawDue && this.draw());
    this.isDrawDue = true;
  }

  private inEveryImage(geometry: BufferGeometry, material: Material): Mesh[] {
    return this.images.map((image) => {
      const mesh = new Mesh(geometry, material);
      image.add(mesh);
      return mesh;
    });
  }
}
