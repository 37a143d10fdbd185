// Package stl reads and writes STL meshes, binary and ASCII.
package stl

import (
	"bytes"
	"encoding/binary"
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
)

// The layout of a binary file: a comment and a count, then for each triangle a normal, three corners
// and two spare bytes.
const (
	commentSize = 80
	headerSize  = commentSize + 4
	recordSize  = 50
)

// Read reads a binary or ASCII STL as one welded mesh. The order of a triangle's corners decides which
// way it faces; stored normals are ignored. Colours in the manner of VisCAM or Magics become materials.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.Mesh, error) {
	file, err := input.From(r, "STL", nil)
	if err != nil {
		return nil, err
	}
	if !fitsBinary(file.Data) && isText(file.Head()) {
		return readText(file)
	}
	return readBinary(file)
}

// fitsBinary reports whether the size is just what the count asks for. The first word is no guide:
// many binary files start with "solid".
func fitsBinary(data []byte) bool {
	return len(data) >= headerSize && int64(len(data)) == headerSize+recordSize*declared(data)
}

func declared(data []byte) int64 { return int64(binary.LittleEndian.Uint32(data[commentSize:])) }

func isText(head []byte) bool {
	head = bytes.ToLower(head)
	if _, rest, ok := bytes.Cut(head, []byte("facet")); ok && bytes.Contains(rest, []byte("vertex")) {
		return true
	}
	return !bytes.ContainsFunc(head, func(r rune) bool { return r < '\t' })
}

func readBinary(file *input.File) (*geom.Mesh, error) {
	data := file.Data
	if len(data) < headerSize {
		return nil, file.Errorf(0, 0, "the file has only %d bytes, too few for an STL; it may have been cut short", len(data))
	}
	count, room := declared(data), int64(len(data)-headerSize)/recordSize
	switch {
	case count > room:
		return nil, file.Errorf(0, 0, "the header promises %d triangles, but there are only %d; the file is cut short or is no STL", count, room)
	case count == 0 && (len(data)-headerSize)%recordSize == 0:
		count = room // from a writer that could not go back to fill it in
	case count == 0 && room > 0:
		return nil, file.Errorf(0, 0, "the header promises no triangles, but %d bytes follow; the file is damaged or is no STL", len(data)-headerSize)
	case count < room:
		file.Warnf(0, 0, "%d bytes after the last of %d triangles are ignored", int64(len(data))-headerSize-recordSize*count, count)
	}
	if err := meshio.CheckCount(file, "triangles", count); err != nil {
		return nil, file.Wrap(err)
	}
	records := data[headerSize : headerSize+recordSize*count]
	mesh, err := weld(file, records)
	if err != nil {
		return nil, err
	}
	for index, v := range mesh.Vertices {
		if !v.IsFinite() {
			i := slices.IndexFunc(mesh.Triangles, func(t [3]uint32) bool { return slices.Contains(t[:], uint32(index)) })
			return nil, file.Errorf(0, 0, "triangle %d, at byte %d, has a corner at %v, which is not a finite point", i+1, headerSize+recordSize*i, v)
		}
	}
	mesh.Materials = colors(data[:commentSize], records)
	return mesh, nil
}

// colors reads five bits a channel from the spare bytes. VisCAM sets the top bit for a colour and has
// blue lowest. Magics names a default in the comment, clears the bit for a colour and has red lowest.
func colors(comment, records []byte) []*material.Material {
	const flag = 1 << 15
	_, fallback, magics := bytes.Cut(comment, []byte("COLOR="))
	magics = magics && len(fallback) >= 4
	var palette meshio.Palette
	var materials []*material.Material
	count := len(records) / recordSize
	for i := range count {
		spare := binary.LittleEndian.Uint16(records[(i+1)*recordSize-2:])
		channel := func(shift int) uint8 { level := uint8(spare>>shift) & 31; return level<<3 | level>>2 }
		var color meshio.RGBA
		switch {
		case magics && (spare&flag != 0 || spare == 0):
			color = meshio.RGBA(fallback)
		case magics:
			color = meshio.RGBA{channel(0), channel(5), channel(10), 255}
		case spare&flag != 0:
			color = meshio.RGBA{channel(10), channel(5), channel(0), 255}
		default:
			continue
		}
		materials = meshio.Pad(materials, count)
		materials[i] = palette.Material(color)
	}
	return materials
}
