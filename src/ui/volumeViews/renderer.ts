/** NiiVue's ray caster on one canvas. This module is large, and is imported only on demand. */
import { Niivue, NVImage, SLICE_TYPE } from '@niivue/niivue';
import type { ThinVolume } from './thin.ts';
import type { Camera } from './useCameraGestures.ts';

export interface Look {
  camera: Camera;
  /** The share of the window below which a voxel is clear. */
  threshold: number;
  /** The inner point of the corner that is cut away, as shares of [depth, height, width]. */
  cut?: readonly number[];
}

/** Each change resolves once it is drawn. */
export interface Renderer {
  setVolume(volume: ThinVolume): Promise<void>;
  /** `side` is the canvas's, in pixels. */
  setLook(look: Look, side: number): Promise<void>;
  close(): void;
}

const UINT8 = 2;
const COLOURS = 'studio';
/** NiiVue expects a head in millimetres, so every volume is given about that size. */
const EXTENT = 200;
const SHADING = 0.6;
/** A plane further than 1 from the middle cuts nothing. */
const NO_CUT = [[2, 0, 0]];

export async function createRenderer(canvas: HTMLCanvasElement): Promise<Renderer> {
  const niivue = new Niivue({
    sliceType: SLICE_TYPE.RENDER,
    // Its own keys and drops would load files and change the view.
    interactive: false,
    isResizeCanvas: false,
    forceDevicePixelRatio: -1,
    isClipPlanesCutaway: true,
    clipPlaneColor: [0, 0, 0, 0],
    isOrientationTextVisible: false,
    loadingText: '',
    logLevel: 'error',
  });
  await niivue.attachToCanvas(canvas, false);
  await niivue.loadMatCapTexture(litBall());
  await niivue.setVolumeRenderIllumination(SHADING);
  let colouredFor: number | undefined;

  async function setVolume(volume: ThinVolume): Promise<void> {
    niivue.back = await imageOf(volume);
    niivue.volumes = [niivue.back];
    niivue.updateGLVolume();
    return caughtUp(niivue.gl);
  }

  function setLook({ camera, threshold, cut }: Look, side: number): Promise<void> {
    if (canvas.width !== side || canvas.height !== side)
      Object.assign(canvas, { width: side, height: side });
    Object.assign(niivue.scene, {
      renderAzimuth: camera.azimuth,
      renderElevation: camera.elevation,
      clipPlaneDepthAziElevs: cut ? cornerAt(cut) : NO_CUT,
    });
    if (threshold === colouredFor) niivue.drawScene();
    else {
      colouredFor = threshold;
      niivue.addColormap(COLOURS, greysAbove(threshold));
      niivue.updateGLVolume();
    }
    return caughtUp(niivue.gl);
  }

  function close(): void {
    niivue.cleanup();
    // A page may hold only a few contexts, and this one's textures are large.
    niivue.gl.getExtension('WEBGL_lose_context')?.loseContext();
  }
  return { setVolume, setLook, close };
}

/** Drawing only queues the work, and a slow graphics card would fall ever further behind. */
async function caughtUp(gl: WebGL2RenderingContext): Promise<void> {
  const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
  gl.flush();
  do await new Promise(requestAnimationFrame);
  while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED);
  gl.deleteSync(fence);
}

async function imageOf({ shape, spacing, levels }: ThinVolume): Promise<NVImage> {
  const scale = EXTENT / Math.max(...shape.map((count, axis) => count * spacing[axis]));
  const [dz, dy, dx] = spacing.map((side) => side * scale);
  const affine = [dx, 0, 0, 0, 0, -dy, 0, 0, 0, 0, -dz, 0, 0, 0, 0, 1];
  const file = NVImage.createNiftiArray(shape.toReversed(), [dx, dy, dz], affine, UINT8, levels);
  const url = file.buffer as ArrayBuffer;
  const image = await NVImage.loadFromUrl({ url, name: 'volume.nii', colormap: COLOURS });
  return Object.assign(image, { cal_min: 0, cal_max: 255 });
}

/** How a white ball is lit, as a picture. NiiVue's own has coloured lights, which pass for data. */
function litBall(): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: 64, height: 64 });
  const context = canvas.getContext('2d')!;
  const light = context.createRadialGradient(24, 22, 0, 32, 32, 34);
  light.addColorStop(0, '#fff');
  light.addColorStop(1, '#222');
  context.fillStyle = light;
  context.fillRect(0, 0, 64, 64);
  return canvas.toDataURL();
}

/** The window's greys, clear up to the threshold. A sudden onset would draw contours on surfaces. */
function greysAbove(threshold: number) {
  const clear = 1 + Math.round(240 * threshold);
  const I = [0, clear, 255];
  return { R: I, G: I, B: I, A: [0, 0, 255], I };
}

/** Planes that face x, −y and z, as [depth from the middle of a unit cube, azimuth, elevation]. */
const cornerAt = ([slice, row, column]: readonly number[]) => [
  [0.5 - column, 270, 0],
  [0.5 - row, 180, 0],
  [slice - 0.5, 0, -90],
];
