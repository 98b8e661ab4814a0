"""Renders a MuJoCo scene of 640x480, with shadows and a reflecting floor, and prints its median milliseconds.

MUJOCO_GL chooses the way to OpenGL. Needs PyPI's mujoco.
"""

import importlib
import statistics
import time

SHAPES = ("sphere", "capsule", "box", "cylinder", "ellipsoid")
FRAMES = 9
MODEL = """
<mujoco>
  <visual><global offwidth="640" offheight="480"/><quality shadowsize="2048"/></visual>
  <asset>
    <texture type="skybox" builtin="gradient" rgb1=".4 .6 .8" rgb2="0 0 0" width="256" height="256"/>
    <texture name="tiles" type="2d" builtin="checker" rgb1=".2 .3 .4" rgb2=".7 .7 .6" width="512" height="512"/>
    <texture name="skin" type="cube" builtin="flat" mark="cross" markrgb="1 1 1" width="128" height="128"/>
    <material name="floor" texture="tiles" texrepeat="8 8" reflectance=".2"/>
    <material name="skin" texture="skin"/>
  </asset>
  <worldbody>
    <light pos="1 -1 4" dir="-.2 .2 -1"/>
    <geom type="plane" size="4 4 .1" material="floor"/>
    <camera name="eye" pos="0 -3.5 1.5" euler="72 0 0"/>
    {bodies}
  </worldbody>
</mujoco>
"""


def body(i: int) -> str:
    position = f"{i % 6 * 0.5 - 1.25} {i // 6 * 0.5 - 1} {0.3 + i % 4 * 0.15}"
    colour = f"{i % 3 / 2} {i % 5 / 4} .8 {1 if i % 7 else 0.5}"
    material = "" if i % 4 else 'material="skin"'
    geom = (
        f'<geom type="{SHAPES[i % 5]}" size=".15 .12 .1" rgba="{colour}" {material}/>'
    )
    return f'<body pos="{position}" euler="{i * 20} {i * 33} 0">{geom}</body>'


def main() -> None:
    mujoco = importlib.import_module(
        "mujoco"
    )  # by name, so that checking types does not need it
    model = mujoco.MjModel.from_xml_string(
        MODEL.format(bodies="".join(map(body, range(30))))
    )
    data = mujoco.MjData(model)
    mujoco.mj_forward(model, data)
    times = []
    with mujoco.Renderer(model, 480, 640) as renderer:
        renderer.update_scene(data, "eye")
        for _ in range(FRAMES):
            start = time.perf_counter()
            renderer.render()
            times.append(time.perf_counter() - start)
    print(statistics.median(times) * 1e3)


if __name__ == "__main__":
    main()
