import koffi from "koffi";
import { type Route, VERSIONS } from "./route.ts";

const EGL = {
  NONE: 0x3038,
  EXTENSIONS: 0x3055,
  CONTEXT_MAJOR_VERSION: 0x3098,
  OPENGL_API: 0x30a2,
  CONTEXT_MINOR_VERSION: 0x30fb,
  PLATFORM_DEVICE: 0x313f,
  PLATFORM_SURFACELESS: 0x31dd,
};
const MOST_DEVICES = 16;

/** Linux: EGL needs no display. It takes a GPU where there is one, and otherwise Mesa's software renderer. */
export const openEgl: Route = () => {
  const find = koffi.load("libEGL.so.1").func("void *eglGetProcAddress(const char *)");
  const call = (name: string, signature: string, ...values: unknown[]): unknown => {
    const address: unknown = find(name);
    const [result = "", ...parameters] = signature.split(",");
    return address ? koffi.call(address, koffi.proto(result, parameters), ...values) : undefined;
  };
  const [devices, count] = [new BigUint64Array(MOST_DEVICES), new Int32Array(1)];
  call("eglQueryDevicesEXT", "uint,int,void *,void *", MOST_DEVICES, devices, count);
  const gpus = [...devices.subarray(0, count[0])].filter(
    (device) =>
      !String(call("eglQueryDeviceStringEXT", "str,uintptr_t,int", device, EGL.EXTENSIONS)).includes("software"),
  );
  const platforms = [...gpus.map((device) => [EGL.PLATFORM_DEVICE, device]), [EGL.PLATFORM_SURFACELESS, 0]];
  for (const [platform, device] of platforms) {
    const display = call("eglGetPlatformDisplayEXT", "void *,uint,uintptr_t,void *", platform, device, null);
    if (!display || !call("eglInitialize", "uint,void *,void *,void *", display, null, null)) continue;
    call("eglBindAPI", "uint,uint", EGL.OPENGL_API);
    for (const [major, minor] of VERSIONS) {
      const wishes = Int32Array.of(EGL.CONTEXT_MAJOR_VERSION, major, EGL.CONTEXT_MINOR_VERSION, minor, EGL.NONE);
      const context = call("eglCreateContext", "void *,void *,void *,void *,void *", display, null, null, wishes);
      if (context && call("eglMakeCurrent", "uint,void *,void *,void *,void *", display, null, null, context))
        return find;
    }
  }
  throw new Error("EGL has no driver for OpenGL 3.3");
};
