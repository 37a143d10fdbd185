// Package shaders holds the viewer's GLSL 3.30 source.
package shaders

import "embed"

// FS holds the files. Those that share a stem make one program: NAME.vert, NAME.frag and perhaps
// NAME.geom. Each is compiled after a #version line and common.glsl.
//
// They are here to be read and copied. Their names and uniforms follow the viewer's needs.
//
//go:embed *.glsl *.vert *.geom *.frag
var FS embed.FS
