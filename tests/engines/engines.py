"""What the test knows of each engine. It comes from the engines' sources, and not from lintex's table."""
import dataclasses

from sources import Kind


@dataclasses.dataclass(frozen=True)
class Engine:
    name: str
    driver: str  # A file of this folder.
    containers: tuple[str, ...]  # That the driver loads.
    data_channels: str  # Where the standard material reads roughness, metalness and occlusion.
    rebuilds_z: bool  # Whether that takes a normal map of two channels.
    # What the engine cannot load, or reads wrongly: a source, and options that are used without --engine.
    unfit: tuple[tuple[str, str], ...]
    program: tuple[str, ...] = ()  # That runs the driver, unless Chromium does.
    has_cubes: bool = True
    draws_cube_mips: bool = True
    remakes_plain_mips: bool = False  # Of a texture that is not compressed, with no care for the length of normals.
    takes_bc3_as_dxt5nm: bool = False

    @property
    def channels(self) -> dict[Kind, str]:
        return dict(zip((Kind.ROUGHNESS, Kind.METALNESS, Kind.OCCLUSION), self.data_channels))


ENGINES = {engine.name: engine for engine in [
    Engine("godot3", "godot3/draw.gd", ("dds",), "rrr", rebuilds_z=True, has_cubes=False,
           program=("godot3-runner", "--audio-driver", "Dummy", "--script", "draw.gd"),
           unfit=(("even_albedo", "--container dds"),
                  ("even_albedo", "--container dds --preset desktop"),
                  ("even_roughness", "--container dds --dds-legacy"),
                  ("odd_normal", "--container dds --dds-legacy"))),
    Engine("love", "love/main.lua", ("dds", "ktx", "astc"), "rrr", rebuilds_z=True, has_cubes=False, remakes_plain_mips=True,
           program=("love", "."),
           unfit=(("even_albedo", ""),
                  ("even_emissive", "--container dds --format rgb9e5"))),
    Engine("three", "three.js", ("ktx2", "dds", "ktx"), "gbr", rebuilds_z=True,
           unfit=(("even_emissive", "--preset desktop"),
                  ("even_roughness", "--preset desktop"),
                  ("odd_albedo", "--preset desktop"),
                  ("cube_albedo", ""))),
    Engine("babylon", "babylon.js", ("ktx2", "ktx", "dds"), "gbr", rebuilds_z=False,
           unfit=(("even_albedo", "--container dds --preset desktop"),
                  ("even_leaf_albedo", "--container dds --dds-legacy --format srgb8"),
                  ("odd_albedo", "--container dds --dds-legacy"))),
    Engine("playcanvas", "playcanvas.js", ("ktx2", "ktx", "dds"), "ggg", rebuilds_z=False, takes_bc3_as_dxt5nm=True,
           unfit=(("even_albedo", ""),
                  ("even_albedo", "--container dds --preset desktop"),
                  ("odd_albedo", "--container dds --dds-legacy"))),
    # Filament's skybox reads level 0 alone.
    Engine("filament", "filament.js", ("ktx2", "ktx"), "gbr", rebuilds_z=False, draws_cube_mips=False,
           unfit=(("even_albedo", ""),
                  ("cube_albedo", "--preset web"))),
    Engine("webgpu", "webgpu.js", ("ktx2",), "rrr", rebuilds_z=True,
           unfit=(("even_albedo", "--preset mobile"),
                  ("odd_albedo", "--preset desktop"))),
]}
