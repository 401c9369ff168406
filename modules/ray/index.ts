import { clamp, defineModule } from "tapline";
import kernel from "./kernel.gen.ts";
import { params } from "./params.ts";
import { describeScene } from "./scene.ts";
import { placeSpheres, sightOrders } from "./spheres.ts";

export default defineModule({
  name: "ray",
  description: "Ray-traced spheres on a polished floor, with soft shadows and reflections four deep",
  params,
  draw(frame, values) {
    const scene = describeScene(frame, values);
    const spheres = placeSpheres(frame, values);
    frame.run(kernel.trace, scene, spheres, sightOrders(frame, spheres, scene), clamp(values.zoom, 0.05, 1000));
  },
});
