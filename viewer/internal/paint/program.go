//go:build cgo

package paint

import (
	"fmt"
	"strings"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/shaders"
	"github.com/hewn3d/hewn/viewer/internal/figure"
)

// program is linked shaders, with the places of their uniforms.
type program struct {
	id       uint32
	uniforms map[string]int32
}

// link builds the program whose files have a stem, with lines that go before their source.
func link(stem, defines string) (*program, error) {
	p := &program{gl.CreateProgram(), map[string]int32{}}
	common, err := shaders.FS.ReadFile("common.glsl")
	if err != nil {
		return p, err
	}
	for ending, kind := range map[string]uint32{".vert": gl.VERTEX_SHADER, ".geom": gl.GEOMETRY_SHADER, ".frag": gl.FRAGMENT_SHADER} {
		source, err := shaders.FS.ReadFile(stem + ending)
		if err != nil {
			continue // not every program has every stage
		}
		shader := gl.CreateShader(kind)
		defer gl.DeleteShader(shader)
		text, free := gl.Strs("#version 330 core\n" + defines + string(common) + "#line 1\n" + string(source) + "\x00")
		gl.ShaderSource(shader, 1, text, nil)
		free()
		gl.CompileShader(shader)
		if err := verdict(shader, gl.COMPILE_STATUS, gl.GetShaderiv, gl.GetShaderInfoLog); err != nil {
			return p, fmt.Errorf("the graphics driver rejects %s: %w", stem+ending, err)
		}
		gl.AttachShader(p.id, shader)
	}
	gl.LinkProgram(p.id)
	if err := verdict(p.id, gl.LINK_STATUS, gl.GetProgramiv, gl.GetProgramInfoLog); err != nil {
		return p, fmt.Errorf("the graphics driver cannot link the %s shaders: %w", stem, err)
	}
	return p, nil
}

func verdict(id, status uint32, get func(uint32, uint32, *int32), log func(uint32, int32, *int32, *uint8)) error {
	var value int32
	get(id, status, &value)
	if value == gl.TRUE {
		return nil
	}
	text := make([]byte, 4096)
	log(id, int32(len(text)), &value, &text[0])
	return fmt.Errorf("%s", strings.TrimSpace(string(text[:value])))
}

func (p *program) at(name string) int32 {
	place, known := p.uniforms[name]
	if !known {
		place = gl.GetUniformLocation(p.id, gl.Str(name+"\x00"))
		p.uniforms[name] = place
	}
	return place
}

// set gives a uniform from one to four numbers.
func (p *program) set(name string, values ...float64) {
	var v [4]float32
	for i, value := range values {
		v[i] = float32(value)
	}
	switch place := p.at(name); len(values) {
	case 1:
		gl.Uniform1f(place, v[0])
	case 2:
		gl.Uniform2f(place, v[0], v[1])
	case 3:
		gl.Uniform3f(place, v[0], v[1], v[2])
	default:
		gl.Uniform4f(place, v[0], v[1], v[2], v[3])
	}
}

func (p *program) setInk(name string, ink figure.Ink) {
	gl.Uniform4f(p.at(name), ink[0], ink[1], ink[2], ink[3])
}

// place sets the transform to the eye's frame, and which side of a triangle is its front there.
func (p *program) place(toEye geom.Transform) {
	matrix := toEye.Array32()
	gl.UniformMatrix4fv(p.at("toEye"), 1, false, &matrix[0])
	back, _ := toEye.Inverse()
	size := max(back.Column(0).MaxAbs(), back.Column(1).MaxAbs(), back.Column(2).MaxAbs())
	var normals [9]float32
	for i := range normals {
		normals[i] = float32(back[i/3][i%3] / size)
	}
	gl.UniformMatrix3fv(p.at("normalToEye"), 1, false, &normals[0])
	if toEye.Det() < 0 {
		gl.FrontFace(gl.CW)
	} else {
		gl.FrontFace(gl.CCW)
	}
}
