package scenefile

import (
	"github.com/hewn3d/hewn/format/hdr"
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

var cameraForm = form{"the camera", []key{
	optional("eye", aVector, "Where the camera stands. Without it, the camera frames the objects."),
	optional("target", aVector, "What lies in the middle of the picture; [0, 0, 0] by default."),
	optional("up", aVector, "The direction that points up in the picture; [0, 0, 1] by default."),
	optional("fov", aRange(0, 180), "The vertical field of view in degrees; 30 by default, or 22 without an eye."),
	optional("view", aWord(scene.ViewNames()), "A standard view, in place of eye and target."),
	optional("orthographic", aBoolean, "Whether the rays are parallel."),
	optional("fit", aBoolean, "Keep only the direction from eye to target, and frame the objects."),
	optional("aperture", aLength, "The diameter of the lens, for depth of field."),
	optional("focus", aLength, "The distance that is sharp; that of the target by default."),
}}

// The range of the field of view, in degrees.
const narrowestFOV, widestFOV = 1e-6, 179.9

func (d *decoder) camera(n *node) *scene.Camera {
	if !d.fields(n, &cameraForm) {
		return nil
	}
	c := scene.DefaultCamera()
	eye, target, view := n.get("eye"), n.get("target"), n.get("view")
	switch {
	case eye != nil && view != nil:
		d.fail(view, `give the camera either "view" or "eye", not both`)
	case eye != nil:
		c = scene.Camera{Eye: d.vector(eye, geom.Vec3{}), Target: d.vector(target, geom.Vec3{}), Fit: d.boolean(n.get("fit"), false)}
	case target != nil:
		d.fail(target, `a camera with a "target" needs an "eye"`)
	case view != nil:
		c, _ = scene.StandardView(d.word(view, "view", scene.ViewNames()))
	}
	if up := n.get("up"); up != nil {
		c.Up = d.direction(up)
	}
	c.FOV = d.between(n.get("fov"), c.FOV, narrowestFOV, widestFOV)
	c.Orthographic = d.boolean(n.get("orthographic"), c.Orthographic)
	c.Aperture, c.Focus = d.length(n.get("aperture"), 0), d.length(n.get("focus"), 0)
	if err := c.Validate(); err != nil {
		d.fail(n, "%w", err)
	}
	return &c
}

var (
	lightForm = form{"a light", []key{
		optional("sun", sunForm.schema(), "A light with parallel rays."),
		optional("point", pointForm.schema(), "A light at one place."),
	}}
	sunForm = form{"a sun", []key{
		required("direction", aVector, "The way the light travels."),
		optional("color", aColor, "What a white matte surface shows when it faces the sun."),
		optional("strength", aLength, "A factor on the colour."),
		optional("angle", aRange(0, 90), "The sun's apparent diameter in degrees, which softens shadows."),
	}}
	pointForm = form{"a point light", []key{
		required("at", aVector, "Where the light is."),
		optional("color", aColor, "What a white matte surface shows when it faces the light from a distance of 1."),
		optional("strength", aLength, "A factor on the colour."),
	}}
)

func (d *decoder) lights(n *node) (lights []scene.Light) {
	items := d.list(n, "a list of lights ([] for none)")
	for i := range items {
		kind, light := d.choice(&items[i], &lightForm)
		var made scene.Light
		var color material.Color
		switch {
		case kind == "sun" && d.fields(light, &sunForm):
			color = d.lightColor(light)
			made = scene.Sun{Direction: d.direction(light.get("direction")), Color: color, Angle: d.between(light.get("angle"), 0, 0, 90)}
		case kind == "point" && d.fields(light, &pointForm):
			color = d.lightColor(light)
			made = scene.PointLight{At: d.vector(light.get("at"), geom.Vec3{}), Color: color}
		}
		// A black light is off, but a scene would take it for white.
		if color != (material.Color{}) {
			lights = append(lights, made)
		}
	}
	return lights
}

func (d *decoder) lightColor(light *node) material.Color {
	return d.color(light.get("color"), material.Gray(1)).Scale(d.length(light.get("strength"), 1))
}

var environmentForm = form{"the environment", []key{
	required("file", aText, "A Radiance .hdr panorama in latitude and longitude."),
	optional("strength", aLength, "A factor on its radiance."),
	optional("turn", aNumber, "An angle in degrees about +Z."),
}}

func (d *decoder) environment(n *node) *scene.Environment {
	name := n
	if n != nil && n.kind != textNode && d.fields(n, &environmentForm) {
		name = n.get("file")
	}
	if !d.is(name, textNode, "a file's name") {
		return nil
	}
	var panorama *scene.Environment
	file, err := d.file.Open(name.text)
	if err == nil {
		panorama, err = hdr.Read(file)
	}
	if err != nil {
		d.failIn(name, err)
		return nil
	}
	panorama.Strength, panorama.Turn = d.between(n.get("strength"), 1, 1/largest, largest), d.number(n.get("turn"), 0)
	return panorama
}

var (
	modes       = []string{string(scene.Direct), string(scene.Path)}
	tones       = []string{string(scene.Linear), string(scene.Neutral), string(scene.Filmic)}
	pictureForm = form{"the picture", []key{
		optional("size", tupleOf(2, aCount), "Width and height in pixels."),
		optional("mode", aWord(modes), "The way light is followed."),
		optional("samples", aCount, "The number of rays through each pixel."),
		optional("bounces", aCount, "The most times that light is reflected or refracted."),
		optional("tone", aWord(tones), "The tone curve of eight-bit output."),
		optional("exposure", aRange(-64, 64), "Stops by which the picture is brightened."),
	}}
)

func (d *decoder) picture(n *node) (p scene.Picture) {
	if !d.fields(n, &pictureForm) {
		return p
	}
	if size := n.get("size"); d.tuple(size, 2, "[width, height]") {
		p.Width, p.Height = d.count(&size.items[0], 1<<16), d.count(&size.items[1], 1<<16)
	}
	p.Mode = scene.Mode(d.word(n.get("mode"), "mode", modes))
	p.Samples, p.Bounces = d.count(n.get("samples"), 1<<20), d.count(n.get("bounces"), 1<<10)
	p.Tone = scene.Tone(d.word(n.get("tone"), "tone curve", tones))
	p.Exposure = d.between(n.get("exposure"), 0, -64, 64)
	return p
}
