package scenefile

import (
	"cmp"
	"fmt"

	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/scene"
)

// staging sets all of a scene's keys but those for its objects.
func (e *encoder) staging(root *node, s *scene.Scene) {
	if s.Camera != nil {
		root.set("camera", cameraValue(s.Camera))
	}
	lights := listValue()
	for _, light := range s.Lights {
		lights.items = append(lights.items, e.light(light))
	}
	root.setIf(len(s.Lights) > 0 || s.NoStudio, "lights", lights)
	if s.Background != nil {
		root.set("background", colorValue(*s.Background))
	}
	root.setColor("ambient", s.Ambient)
	if s.Environment != nil {
		environment := mappingValue("file", textValue(e.panorama(s.Environment)))
		environment.setNumber("strength", s.Environment.Strength)
		environment.setNumber("turn", s.Environment.Turn)
		root.set("environment", environment)
	}
	root.setIf(s.Ground != scene.GroundInStudio, "ground", booleanValue(s.Ground == scene.GroundOn))
	picture := e.picture(s.Picture)
	root.setIf(len(picture.items) > 0, "picture", picture)
}

func cameraValue(c *scene.Camera) node {
	camera := mappingValue("eye", vectorValue(c.Eye))
	camera.setVector("target", c.Target)
	camera.setVector("up", c.Up)
	camera.setNumber("fov", c.FOV)
	camera.setIf(c.Orthographic, "orthographic", booleanValue(true))
	camera.setIf(c.Fit, "fit", booleanValue(true))
	camera.setNumber("aperture", c.Aperture)
	camera.setNumber("focus", c.Focus)
	return camera
}

func (e *encoder) light(light scene.Light) (fields node) {
	switch light := light.(type) {
	case scene.Sun:
		fields.set("direction", vectorValue(light.Direction))
		fields.setColor("color", light.Color)
		fields.setNumber("angle", light.Angle)
		return mappingValue("sun", fields)
	case scene.PointLight:
		fields.set("at", vectorValue(light.At))
		fields.setColor("color", light.Color)
		return mappingValue("point", fields)
	}
	e.fail(fmt.Errorf("a light is a %T, not a scene.Sun or a scene.PointLight", light))
	return fields
}

func (e *encoder) picture(p scene.Picture) (picture node) {
	if p.Width != 0 && p.Height != 0 {
		picture.set("size", numbersValue(float64(p.Width), float64(p.Height)))
	} else if p.Width != 0 || p.Height != 0 {
		e.warn("the picture's size is left out: a scene file needs both its width and its height")
	}
	picture.setIf(p.Mode != "", "mode", textValue(string(p.Mode)))
	picture.setNumber("samples", float64(p.Samples))
	picture.setNumber("bounces", float64(p.Bounces))
	picture.setIf(p.Tone != "", "tone", textValue(string(p.Tone)))
	picture.setNumber("exposure", p.Exposure)
	return picture
}

// material returns the name of a material, and defines it if it is new.
func (e *encoder) material(m *material.Material) string {
	if e.materialNames[m] != "" {
		return e.materialNames[m]
	}
	usual := material.New(m.Color)
	fields := mappingValue("color", colorValue(m.Color))
	fields.setNumber("metallic", m.Metallic)
	fields.setIf(m.Roughness != usual.Roughness || m.Transmission > 0, "roughness", numberValue(m.Roughness))
	fields.setIf(m.Specular != usual.Specular, "specular", numberValue(m.Specular))
	fields.setNumber("transmission", m.Transmission)
	fields.setIf(m.IOR != usual.IOR && m.IOR != 0, "ior", numberValue(m.IOR))
	fields.setNumber("tint_depth", m.TintDepth)
	fields.setIf(m.Transparency != 0, "opacity", numberValue(1-m.Transparency))
	fields.setColor("emission", m.Emission)
	if m.Texture != nil {
		fields.set("texture", textValue(e.texture(m.Texture)))
	}
	pattern := mappingValue("kind", textValue(string(m.Pattern.Kind)))
	pattern.setColor("color", m.Pattern.Color)
	pattern.setNumber("size", m.Pattern.Size)
	fields.setIf(m.Pattern.Kind != "", "pattern", pattern)

	e.materialNames[m] = e.takenNames.Unique(cmp.Or(m.Name, "material"))
	e.materials.set(e.materialNames[m], fields)
	return e.materialNames[m]
}
