// Draws a scene of gearforge/ui/scene.py, and turns its shafts at their ratios.
import { OrbitControls, THREE } from "nicegui-scene";

const FASTEST = 0.9; // radians in a second, of the shaft that turns fastest
const FRAME = 1000 / 30; // milliseconds between two pictures, at the least

const matrix = (columns) => new THREE.Matrix4().fromArray(columns);

function read(buffer) {
  const length = new Uint32Array(buffer, 0, 1)[0];
  const header = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 4, length)));
  let offset = 4 + length;
  header.geometries = header.parts.map(([vertices, triangles]) => {
    const geometry = new THREE.BufferGeometry();
    geometry.setAttribute("position", new THREE.BufferAttribute(new Float32Array(buffer, offset, 3 * vertices), 3));
    geometry.setIndex(new THREE.BufferAttribute(new Uint32Array(buffer, offset + 12 * vertices, 3 * triangles), 1));
    offset += 12 * (vertices + triangles);
    return geometry;
  });
  return header;
}

// The motion of a shaft when the input has turned by an angle, with that of its carrier. A rack advances along −X.
function motion(shafts, number, angle) {
  const { frame, speed, carrier, slides } = shafts[number];
  const own = new THREE.Matrix4();
  slides ? own.makeTranslation(-speed * angle, 0, 0) : own.makeRotationZ(speed * angle);
  own.premultiply(matrix(frame)).multiply(matrix(frame).invert());
  return carrier === null ? own : own.premultiply(motion(shafts, carrier, angle));
}

class Stage {
  constructor(canvas) {
    this.renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.camera = new THREE.PerspectiveCamera(25);
    this.camera.up.set(0, 0, 1);
    const lamp = new THREE.DirectionalLight(0xffffff, 2);
    lamp.position.set(-0.5, 0.8, 0);
    lamp.target.position.set(0, 0, -1);
    this.camera.add(lamp, lamp.target);
    this.group = new THREE.Group();
    this.scene = new THREE.Scene().add(this.camera, this.group, new THREE.AmbientLight(0xffffff, 1.1));
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.addEventListener("change", () => (this.isDrawn = false));
    this.materials = new Map(); // kept, so that their shaders are compiled once
    this.clock = 0;
  }

  material(colour, isGlass) {
    if (!this.materials.has(colour + isGlass)) {
      const glass = isGlass ? { transparent: true, opacity: 0.22, depthWrite: false } : {};
      this.materials.set(colour + isGlass, new THREE.MeshLambertMaterial({ color: colour, flatShading: true, ...glass }));
    }
    return this.materials.get(colour + isGlass);
  }

  load(model, keepsCamera) {
    this.model?.geometries.forEach((geometry) => geometry.dispose());
    this.model = model;
    this.group.clear();
    for (const member of model.members) {
      const mesh = new THREE.Mesh(model.geometries[member.part]);
      Object.assign(mesh, { name: member.name, userData: member, matrixAutoUpdate: false });
      this.group.add(mesh);
    }
    this.pose(0);
    const ball = new THREE.Box3().setFromObject(this.group, true).getBoundingSphere(new THREE.Sphere());
    const offset = this.camera.position.clone().sub(this.controls.target);
    const isKept = keepsCamera && this.ball;
    const zoom = isKept ? offset.length() / this.distance() : 1;
    this.ball = ball;
    this.look(isKept ? offset : undefined, zoom);
  }

  distance() {
    const half = THREE.MathUtils.degToRad(this.camera.fov / 2);
    return ((this.model.swing === null ? 0.9 : 1.2) * this.ball.radius) / Math.sin(Math.atan(Math.tan(half) * Math.min(this.camera.aspect, 1)));
  }

  look(direction = new THREE.Vector3(-0.55, -1, 0.85), zoom = 1) {
    this.controls.target.copy(this.ball.center);
    this.camera.position.copy(direction.setLength(zoom * this.distance()).add(this.ball.center));
    Object.assign(this.camera, { near: this.ball.radius / 20, far: this.ball.radius * 60 });
    Object.assign(this.controls, { minDistance: this.ball.radius / 5, maxDistance: this.ball.radius * 40 });
    this.camera.updateProjectionMatrix();
    this.controls.update();
    this.isDrawn = false;
  }

  // Turns the view and moves it nearer, for the keyboard.
  steer(around, up, factor) {
    const upright = new THREE.Quaternion().setFromUnitVectors(this.camera.up, new THREE.Vector3(0, 1, 0));
    const offset = this.camera.position.clone().sub(this.controls.target).applyQuaternion(upright);
    const place = new THREE.Spherical().setFromVector3(offset);
    place.set(place.radius * factor, place.phi - up, place.theta + around).makeSafe();
    this.camera.position.setFromSpherical(place).applyQuaternion(upright.invert()).add(this.controls.target);
    this.controls.update();
  }

  pose(angle) {
    const motions = this.model.shafts.map((_, number) => motion(this.model.shafts, number, angle));
    for (const mesh of this.group.children) {
      mesh.matrix.multiplyMatrices(motions[mesh.userData.shaft], matrix(mesh.userData.placement));
      mesh.matrixWorldNeedsUpdate = true;
    }
  }

  resize(width, height) {
    const zoom = this.ball && this.camera.position.distanceTo(this.controls.target) / this.distance();
    this.renderer.setSize(width, height, false);
    this.camera.aspect = width / height;
    if (this.ball) this.look(this.camera.position.clone().sub(this.controls.target), zoom);
  }

  // A rack or a sector goes back and forth, and all else goes round.
  draw(seesInside) {
    const { shafts, swing } = this.model;
    const angle = (FASTEST * this.clock) / Math.max(...shafts.map((own) => (own.slides ? 1 : Math.abs(own.speed))), 1);
    this.pose(swing === null ? angle : swing * Math.sin(angle / Math.max(swing, 0.5)));
    for (const mesh of this.group.children) {
      mesh.material = this.material(mesh.userData.colour, mesh.userData.isHousing && seesInside);
    }
    this.renderer.render(this.scene, this.camera);
    this.isDrawn = true;
  }
}

const STEERING = { ArrowLeft: [0.2, 0, 1], ArrowRight: [-0.2, 0, 1], ArrowUp: [0, 0.2, 1], ArrowDown: [0, -0.2, 1], "+": [0, 0, 0.85], "-": [0, 0, 1.18] };

export default {
  template: `
    <div :data-drawn="drawn" :data-behind="drawn !== address">
      <canvas ref="canvas" tabindex="0" role="img" @keydown="steer"
        aria-label="The parts in mesh. The arrow keys turn the view, and plus and minus zoom."></canvas>
      <p v-if="trouble" class="trouble">{{ trouble }}</p>
      <div v-if="drawn" class="view-buttons">
        <button @click="turns = !turns">{{ turns ? "Stop" : "Turn" }}</button>
        <button @click="stage.look()">Reset the view</button>
        <button v-if="hasHousing" @click="toggleHousing">{{ seesInside ? "Solid housing" : "See inside" }}</button>
      </div>
    </div>`,
  props: { address: String, keepsCamera: Boolean, isStale: Boolean },
  data: () => ({
    turns: !matchMedia("(prefers-reduced-motion: reduce)").matches,
    seesInside: true,
    hasHousing: false,
    drawn: "",
    trouble: "",
  }),
  watch: { address: "load" },
  mounted() {
    try {
      this.$refs.canvas.stage = this.stage = new Stage(this.$refs.canvas);
    } catch {
      this.trouble = "This browser gives no WebGL, so the parts cannot be shown. They can still be downloaded.";
      return;
    }
    this.observer = new ResizeObserver(([{ contentRect: box }]) => box.height && this.stage.resize(box.width, box.height));
    this.observer.observe(this.$refs.canvas);
    this.last = 0;
    this.stage.renderer.setAnimationLoop(this.tick);
    this.load();
  },
  unmounted() {
    this.observer?.disconnect();
    this.stage?.renderer.setAnimationLoop(null);
  },
  methods: {
    async load() {
      const address = this.address;
      if (!address || !this.stage) return;
      const buffer = await fetch(address).then((answer) => answer.ok && answer.arrayBuffer()).catch(() => null);
      if (address !== this.address) return; // a newer scene has taken its place
      this.trouble = buffer ? "" : "The new parts have not arrived, so these are out of date. Reload the page.";
      if (!buffer) return;
      const model = read(buffer);
      this.stage.load(model, this.keepsCamera);
      this.stage.draw(this.seesInside);
      this.hasHousing = model.members.some((member) => member.isHousing);
      this.drawn = address;
    },
    // Parts that are out of date stand still, which leaves the processor to the new ones.
    tick(now) {
      if (!this.stage.model || now - this.last < FRAME) return;
      const isTurning = this.turns && !this.isStale && this.drawn === this.address;
      if (isTurning) this.stage.clock += Math.min(now - this.last, 200) / 1000;
      this.last = now;
      if (isTurning || !this.stage.isDrawn) this.stage.draw(this.seesInside);
    },
    toggleHousing() {
      this.seesInside = !this.seesInside;
      this.stage.isDrawn = false;
    },
    steer(event) {
      if (!(event.key in STEERING) || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      this.stage?.steer(...STEERING[event.key]);
    },
  },
};
