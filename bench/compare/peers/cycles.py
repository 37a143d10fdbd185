"""Runs inside Blender. Renders the series of pictures in shoot.json with Cycles, as PFM files, and
writes their times to seconds.json. The scene is the subset of Hewn's format in cycles_scenes.go."""
import array
import json
import math
import os
import time
from pathlib import Path

import bpy
from mathutils import Vector

shoot = json.loads(Path("shoot.json").read_text())
source = json.loads(Path(shoot["Scene"] + ".json").read_text())
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene


def place(data, facing=None):
    thing = bpy.data.objects.new("thing", data)
    if facing:
        thing.rotation_euler = facing.to_track_quat("-Z", "Y").to_euler()
    scene.collection.objects.link(thing)
    return thing


def read_off(name):
    rows = [line.split() for line in Path(name).read_text().splitlines()]
    vertices = int(rows[1][0])
    mesh = bpy.data.meshes.new(name)
    mesh.from_pydata([[float(x) for x in row] for row in rows[2:2 + vertices]], [],
                     [[int(i) for i in row[1:4]] for row in rows[2 + vertices:]])
    return mesh


def material(keys):
    """Picks the cheapest shader that does the job."""
    color = (*keys["color"], 1)
    if keys["emission"]:
        kind, inputs = "Emission", {"Color": (1, 1, 1, 1), "Strength": keys["emission"]}
    elif keys["transmission"]:
        kind, inputs = "BsdfGlass", {"Color": color, "Roughness": keys["roughness"], "IOR": 1.5}
    elif keys["metallic"]:
        kind, inputs = "BsdfPrincipled", {"Base Color": color, "Metallic": 1, "Roughness": keys["roughness"]}
    else:
        kind, inputs = "BsdfDiffuse", {"Color": color}
    made = bpy.data.materials.new("material")
    made.use_nodes = True
    shader = made.node_tree.nodes.new("ShaderNode" + kind)
    for name, value in inputs.items():
        shader.inputs[name].default_value = value
    made.node_tree.links.new(shader.outputs[0], made.node_tree.nodes["Material Output"].inputs["Surface"])
    return made


def build():
    for entry in source["objects"]:
        place(read_off(entry["model"])).data.materials.append(material(entry["material"]))
    for entry in source["lights"]:
        sun = bpy.data.lights.new("sun", "SUN")
        sun.energy, sun.angle = math.pi * entry["sun"]["color"], math.radians(entry["sun"]["angle"])
        place(sun, Vector(entry["sun"]["direction"]))
    scene.world = bpy.data.worlds.new("sky")
    scene.world.color = [source["background"]] * 3
    lens, eye = bpy.data.cameras.new("lens"), Vector(source["camera"]["eye"])
    lens.sensor_fit = "VERTICAL"
    lens.angle_y = math.radians(source["camera"]["fov"])
    scene.camera = place(lens, -eye)
    scene.camera.location = eye


def configure():
    render, cycles = scene.render, scene.cycles
    render.engine, render.use_persistent_data = "CYCLES", True
    render.resolution_x, render.resolution_y, render.resolution_percentage = shoot["Width"], shoot["Height"], 100
    render.threads_mode, render.threads = "FIXED", shoot["Threads"]
    render.image_settings.file_format, render.image_settings.color_depth = "OPEN_EXR", "32"
    render.filepath = os.path.abspath("cycles.exr")
    cycles.use_denoising = cycles.use_adaptive_sampling = False
    cycles.sample_clamp_direct = cycles.sample_clamp_indirect = cycles.blur_glossy = 0
    cycles.pixel_filter_type = "BOX"
    # Cycles does not count the bounce that ends on a light.
    cycles.max_bounces = cycles.diffuse_bounces = cycles.glossy_bounces = cycles.transmission_bounces = shoot["Bounces"] - 1


def take(samples, seed):
    scene.cycles.samples, scene.cycles.seed = samples, seed
    began = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    return time.perf_counter() - began


def save_pfm(name):
    picture = bpy.data.images.load(scene.render.filepath)
    values = array.array("f", picture.pixels[:])
    del values[3::4]
    Path(name).write_bytes(b"PF\n%d %d\n-1.0\n" % (shoot["Width"], shoot["Height"]) + values.tobytes())
    bpy.data.images.remove(picture)


build()
configure()
take(1, 0)  # builds the trees, which are kept
seconds = []
for seed, samples in enumerate(shoot["Samples"]):
    seconds.append(take(samples, seed))
    save_pfm(f"{shoot['Scene']}-cycles{seed}.pfm")
Path("seconds.json").write_text(json.dumps(seconds))
