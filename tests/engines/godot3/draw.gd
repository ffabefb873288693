# The driver for Godot 3. run.py describes the files that it reads and writes.
extends SceneTree

# Godot decodes sRGB in 3D alone, for a sampler that is marked as albedo. The left half gets color, and the right alpha.
const SHADER = """
shader_type spatial;
render_mode unshaded, cull_disabled;
uniform sampler2D map %s;
uniform float level;
void vertex() { POSITION = vec4(2.0 * VERTEX.xy, 0.0, 1.0); }
void fragment() {
	vec4 texel = textureLod(map, vec2(fract(2.0 * SCREEN_UV.x), SCREEN_UV.y), level);
	ALBEDO = SCREEN_UV.x < 0.5 ? texel.rgb : vec3(texel.a);
}
"""

var viewport := Viewport.new()
var square := MeshInstance.new()
var materials := [new_material(""), new_material(": hint_albedo")]


func new_material(hint: String) -> ShaderMaterial:
	var material := ShaderMaterial.new()
	material.shader = Shader.new()
	material.shader.code = SHADER % hint
	return material


func _initialize() -> void:
	viewport.own_world = true
	viewport.keep_3d_linear = true
	viewport.render_target_update_mode = Viewport.UPDATE_ALWAYS
	square.mesh = QuadMesh.new()
	square.translation.z = -1
	viewport.add_child(square)
	viewport.add_child(Camera.new())
	root.add_child(viewport)
	draw_all()


func load_dds(path: String) -> Texture:
	var texture: Texture = load(path)
	return texture


func load_hdr(path: String) -> Texture:
	var image := Image.new()
	image.load(path)
	image.generate_mipmaps()
	var hdr := ImageTexture.new()
	hdr.create_from_image(image)
	return hdr


func draw_all() -> void:
	var drawings := File.new()
	drawings.open("res://drawings.tsv", File.READ)
	for line in drawings.get_as_text().split("\n", false):
		var fields: PoolStringArray = line.split("\t")
		var path := "res://" + fields[1]
		var srgb := int(fields[2])
		var level := float(fields[4])
		var size := Vector2(int(fields[5]), int(fields[6]))
		var texture: Texture = load_hdr(path) if path.ends_with(".hdr") else load_dds(path)
		var output := File.new()
		if texture == null or texture.get_width() == 0:
			output.open("res://%s.error" % fields[0], File.WRITE)
			output.store_string("The loader gave no texture")
		else:
			square.material_override = materials[srgb]
			square.material_override.set_shader_param("map", texture)
			square.material_override.set_shader_param("level", level)
			viewport.size = Vector2(2 * size.x, size.y)
			yield(VisualServer, "frame_post_draw")
			output.open("res://%s.rgba" % fields[0], File.WRITE)
			store_pixels(viewport.get_texture().get_data(), output)
		output.close()
	quit()


func store_pixels(image: Image, output: File) -> void:
	var width := image.get_width() / 2
	image.lock()
	for y in image.get_height():
		for x in width:
			var color := image.get_pixel(x, y)
			for value in [color.r, color.g, color.b, image.get_pixel(width + x, y).r]:
				output.store_float(value)
