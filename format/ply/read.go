// Package ply reads and writes meshes and point clouds in the Stanford polygon format, as text or binary.
package ply

import (
	"encoding/binary"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/file/texture"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

type reader struct {
	source
	header
	vertexCount int64

	vertices, normals []geom.Vec3
	uvs, cornerUVs    []geom.Vec2
	colors            []meshio.RGBA
	palette           meshio.Palette
	textured          []*material.Material // by texture number
	faces             meshio.Faces

	// The latest record.
	scalars [roleIndices]float64
	lists   [roleCount - roleIndices][]float64
}

// Read reads a PLY as a welded mesh. Faces may be concave or come as strips, and unknown elements and
// properties are skipped. Colours of faces or vertices become materials. Textures that the header names
// are looked up in assets, which may be nil.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader, assets fs.FS) (*geom.Mesh, error) {
	file, err := input.From(r, "PLY", assets)
	if err != nil {
		return nil, err
	}
	in := newReader(file)
	scanner := in.text
	hasFaces := func(e *element) bool { return e.count > 0 && (e.name == "face" || e.name == "tristrips") }
	if scanner.Err == nil && in.vertexCount > 0 && !slices.ContainsFunc(in.elements, hasFaces) {
		return nil, file.Wrap(meshio.ErrNoFaces)
	}
	if err := in.loadTextures(); err != nil {
		return nil, err
	}
	for _, e := range in.elements {
		in.readElement(e)
		if scanner.Err != nil {
			break
		}
	}
	if scanner.Err != nil {
		return nil, scanner.Err
	}
	return in.faces.Mesh(file, in.vertices, in.attributes())
}

// newReader reads the header.
func newReader(file *input.File) *reader {
	text, body, isBinary := binaryHeader(file.Data)
	if !isBinary {
		text = file.Text()
	}
	scanner := meshio.NewScanner(file, text)
	in := &reader{header: readHeader(scanner)}
	if in.binary && !isBinary {
		scanner.Failf("the file is binary, but has been saved again as text")
	}
	in.source = source{file: file, text: scanner, data: body, isBinary: isBinary, swap: in.bigEndian}
	for _, e := range in.elements {
		if e.name == "vertex" {
			in.vertexCount += e.count
		}
	}
	return in
}

func (r *reader) loadTextures() error {
	cache := texture.Cache{}
	for _, name := range r.textures {
		picture, err := cache.Load(r.file, 0, name)
		if err != nil {
			return err
		}
		var m *material.Material
		if picture != nil {
			m = material.New(material.Gray(1))
			m.Texture = picture
		}
		r.textured = append(r.textured, m)
	}
	return nil
}

func (r *reader) attributes() meshio.Attributes {
	extra := meshio.Attributes{Material: r.palette.ByVertex(r.colors)}
	if len(r.normals) > 0 {
		extra.Normal = func(corner int) geom.Vec3 { return r.normals[r.faces.Corners[corner]] }
	}
	if len(r.cornerUVs) > 0 {
		r.cornerUVs = meshio.Pad(r.cornerUVs, len(r.faces.Corners))
		extra.UV = func(corner int) geom.Vec2 { return r.cornerUVs[corner] }
	} else if len(r.uvs) > 0 {
		extra.UV = func(corner int) geom.Vec2 { return r.uvs[r.faces.Corners[corner]] }
	}
	return extra
}

func (r *reader) readElement(e *element) {
	if e.count == 0 || !r.begin(e) {
		return
	}
	use := func(*element) {}
	switch e.name {
	case "vertex":
		if !e.has(roleX) || !e.has(roleY) || !e.has(roleZ) {
			r.failf("the vertices lack one of the properties x, y and z")
		} else if e.count != r.vertexCount {
			r.failf("there is more than one list of vertices")
		} else if r.within("vertices", e.count) {
			use, r.vertices = r.vertex, make([]geom.Vec3, 0, e.count)
		}
	case "face", "tristrips":
		if !e.has(roleIndices) {
			r.failf("the faces lack the list vertex_indices")
		} else if e.name == "tristrips" {
			use = r.strips
		} else if r.within("faces", e.count) {
			use = r.face
			r.faces.Grow(int(e.count))
		}
	}
	if len(e.properties) == 0 {
		return
	}
	bare := e.name == "face" && len(e.properties) == 1 && len(r.textured) == 0
	for ; r.index < e.count && r.text.Err == nil; r.index++ {
		if r.index%input.PollInterval == 0 && r.file.Err() != nil {
			r.failf("%w", r.file.Err())
		}
		if bare && r.bareTriangle(&e.properties[0]) {
			continue
		}
		r.record(e, &r.scalars, &r.lists)
		use(e)
		if !r.isBinary {
			r.text.EndLine()
		}
	}
}

func (r *reader) within(things string, count int64) bool {
	err := meshio.CheckCount(r.file, things, count)
	if err != nil {
		r.failf("%w", err)
	}
	return err == nil
}

func (r *reader) vertex(e *element) {
	s := &r.scalars
	v := geom.V(s[roleX], s[roleY], s[roleZ])
	if !v.IsFinite() && !r.keepMissing {
		r.failf("%v is not a finite point", v)
	}
	r.vertices = append(r.vertices, v)
	if e.has(roleNX) {
		r.normals = append(r.normals, meshio.Direction(geom.V(s[roleNX], s[roleNY], s[roleNZ])))
	}
	if e.has(roleU) && e.has(roleV) {
		r.uvs = append(r.uvs, finiteUV(s[roleU], s[roleV]))
	}
	if e.has(roleRed) && e.has(roleBlue) {
		r.colors = append(r.colors, r.color(e))
	} else if e.has(roleSplatRed) && e.has(roleSplatBlue) {
		r.colors = append(r.colors, meshio.RGBA{splatChannel(s[roleSplatRed]), splatChannel(s[roleSplatGreen]), splatChannel(s[roleSplatBlue]), 255})
	}
}

// splatChannel takes a Gaussian splat's coefficient of the constant spherical harmonic, which is
// 1/(2√π), to its mean colour (Kerbl et al. 2023).
func splatChannel(coefficient float64) uint8 {
	return meshio.Channel(0.5 + coefficient/(2*math.SqrtPi))
}

func finiteUV(u, v float64) geom.Vec2 {
	if uv := geom.V2(u, v); uv.IsFinite() {
		return uv
	}
	return geom.Vec2{}
}

// color reads channels that run to 1 as floats, to 65535 in 16 bits, and otherwise to 255.
func (r *reader) color(e *element) meshio.RGBA {
	c := meshio.RGBA{3: 255}
	unit := max(r.scalars[roleRed], r.scalars[roleGreen], r.scalars[roleBlue]) <= 1
	for k := range c {
		switch v, kind := r.scalars[roleRed+role(k)], e.types[roleRed+role(k)]; {
		case kind == none:
		case kind >= float32Type && (unit || k == 3) && v <= 1:
			c[k] = meshio.Channel(v)
		case kind == uint16Type:
			c[k] = meshio.Channel(v / 65535)
		default:
			c[k] = meshio.Channel(v / 255)
		}
	}
	return c
}

func (r *reader) corner(index float64) {
	if !(index >= 0 && index < float64(r.vertexCount)) || index != float64(uint32(index)) {
		r.failf("the face uses vertex %.10g, but they run from 0 to %d", index, r.vertexCount-1)
	}
	r.faces.Corners = append(r.faces.Corners, uint32(index))
}

func (r *reader) face(e *element) {
	indices, uvs := r.lists[0], r.lists[roleCornerUVs-roleIndices]
	if e.has(roleCornerUVs) && len(indices) >= 3 && len(uvs) == 2*len(indices) {
		r.cornerUVs = meshio.Pad(r.cornerUVs, len(r.faces.Corners))
		for ; len(uvs) > 0; uvs = uvs[2:] {
			r.cornerUVs = append(r.cornerUVs, finiteUV(uvs[0], uvs[1]))
		}
	}
	for _, index := range indices {
		r.corner(index)
	}
	r.faces.Close(r.material(e))
}

// bareTriangle takes the next record if it is just three valid indices, in text or in the usual binary
// form. Most of a file is such records, and this way costs a third of the general one.
func (r *reader) bareTriangle(list *property) bool {
	var t [3]uint32
	rest, end := r.data, r.text.Pos
	if r.isBinary {
		if len(rest) < 13 || rest[0] != 3 || r.swap || list.length != uint8Type || list.value != int32Type && list.value != uint32Type {
			return false
		}
		t[0], t[1], t[2] = binary.LittleEndian.Uint32(rest[1:]), binary.LittleEndian.Uint32(rest[5:]), binary.LittleEndian.Uint32(rest[9:])
		rest = rest[13:]
	} else {
		text := r.text.Text
		if end >= len(text) || text[end] != '3' {
			return false
		}
		end++
		for k := range t {
			if end == len(text) || text[end] != ' ' {
				return false
			}
			index, n := meshio.ParseInt(text[end+1:])
			t[k], end = uint32(index), end+1+n
			if n == 0 || int64(t[k]) != index {
				return false
			}
		}
		if end < len(text) && text[end] > ' ' {
			return false
		}
	}
	if int64(max(t[0], t[1], t[2])) >= r.vertexCount {
		return false
	}
	r.data, r.text.Pos = rest, end
	if !r.isBinary {
		r.text.EndLine()
	}
	r.faces.Corners = append(r.faces.Corners, t[0], t[1], t[2])
	r.faces.Close(nil)
	return true
}

func (r *reader) material(e *element) *material.Material {
	number := 0.0
	if e.has(roleTexture) {
		number = r.scalars[roleTexture]
	}
	if number >= 0 && number < float64(len(r.textured)) && r.textured[int(number)] != nil {
		return r.textured[int(number)]
	}
	if e.has(roleRed) && e.has(roleBlue) {
		return r.palette.Material(r.color(e))
	}
	return nil
}

// strips reads triangle strips, with -1 between them.
func (r *reader) strips(e *element) {
	indices, start, m := r.lists[0], 0, r.material(e)
	for i, c := range indices {
		if c == -1 {
			start = i + 1
		}
		if i-start < 2 {
			continue
		}
		a, b := indices[i-2], indices[i-1]
		if (i-start)%2 == 1 {
			a, b = b, a
		}
		if a != b && b != c && c != a { // repeated indices only join strips
			r.corner(a)
			r.corner(b)
			r.corner(c)
			r.faces.Close(m)
		}
	}
}
