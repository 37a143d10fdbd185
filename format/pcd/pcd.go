// Package pcd reads point clouds in the format of the Point Cloud Library: as text, binary or compressed.
package pcd

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/file/meshio"
	"github.com/hewn3d/hewn/internal/input"
)

// Read reads the points of a file, with their colours and normals. Points that are not finite are left out.
//
// For limits, warnings and a context, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(r io.Reader) (*geom.PointCloud, error) {
	file, err := input.From(r, "PCD", nil)
	if err != nil {
		return nil, err
	}
	s := meshio.NewScanner(file, file.Data)
	h := readHeader(s)
	if s.Err != nil || h.encoding == "ascii" {
		s = meshio.NewScanner(file, file.Text())
		h = readHeader(s)
	}
	if s.Err != nil {
		return nil, s.Err
	}
	cloud, err := h.read(file, s)
	if err != nil {
		return nil, file.Wrap(err)
	}
	return cloud, nil
}

func (h *header) read(file *input.File, s *meshio.Scanner) (*geom.PointCloud, error) {
	position, normal := h.find("x", "y", "z"), h.find("normal_x", "normal_y", "normal_z")
	color := slices.IndexFunc(h.fields, func(f field) bool { return f.isColor() })
	if position == nil {
		return nil, errors.New("the points lack one of the fields x, y and z")
	}
	if h.points <= 0 {
		return nil, errors.New("the file holds no points")
	}
	if err := meshio.CheckCount(file, "points", h.points); err != nil {
		return nil, err
	}
	record, err := h.records(file, s)
	if err != nil {
		return nil, err
	}
	cloud, values := &geom.PointCloud{}, make([]float64, len(h.fields))
	vector := func(at []int) geom.Vec3 { return geom.V(values[at[0]], values[at[1]], values[at[2]]) }
	for i := int64(0); i < h.points && s.Running(); i++ {
		record(i, values)
		cloud.Points = append(cloud.Points, vector(position))
		if normal != nil {
			cloud.Normals = append(cloud.Normals, meshio.Direction(vector(normal)))
		}
		if color >= 0 {
			bits := int64(values[color])
			cloud.Colors = append(cloud.Colors, [3]uint8{uint8(bits >> 16), uint8(bits >> 8), uint8(bits)})
		}
	}
	if s.Err != nil {
		return nil, s.Err
	}
	if h.encoding == "ascii" && s.Advance() {
		s.Warnf("left out what follows the %d points that the header promises", h.points)
	}
	var unused []string
	for i, f := range h.fields {
		if i != color && !slices.Contains(position, i) && !slices.Contains(normal, i) && f.name != "_" { // which is padding
			unused = append(unused, input.Quote(f.name))
		}
	}
	if unused != nil {
		file.Warnf(0, 0, "left out %s", meshio.List("field", unused))
	}
	return cloud, meshio.DropMissing(file, cloud)
}

// records returns a function that reads the points in order, with a value for each field.
func (h *header) records(file *input.File, s *meshio.Scanner) (func(point int64, values []float64), error) {
	if h.encoding == "ascii" {
		return func(_ int64, values []float64) {
			s.Advance()
			for i := range h.fields {
				values[i] = h.fields[i].parse(s)
			}
			if s.More() {
				s.Expected("the end of the line")
			}
		}, nil
	}
	data, byField := s.Text[s.Pos:], h.encoding == "binary_compressed"
	if byField {
		var err error
		data, err = unpack(file, data)
		if err != nil {
			return nil, err
		}
	}
	if held := int64(len(data)) / h.stride; held < h.points {
		return nil, fmt.Errorf("the file promises %d points, but holds %d; it may have been cut short", h.points, held)
	}
	return func(point int64, values []float64) {
		for i := range h.fields {
			f := &h.fields[i]
			at := point*h.stride + f.offset
			if byField {
				at = f.offset*h.points + point*f.size*f.count
			}
			values[i] = f.decode(data[at:])
		}
	}, nil
}

// unpack reads the sizes before and after unpacking, and then LZF data.
func unpack(file *input.File, data []byte) ([]byte, error) {
	const bestRatio = 88 // three bytes stand for up to 264
	damaged := errors.New("the compressed points are damaged or cut short")
	if len(data) < 8 {
		return nil, damaged
	}
	packed, size := int64(binary.LittleEndian.Uint32(data)), int64(binary.LittleEndian.Uint32(data[4:]))
	data = data[8:]
	if packed > int64(len(data)) || size > bestRatio*packed {
		return nil, damaged
	}
	if err := file.Reserve(size); err != nil {
		return nil, err
	}
	out := make([]byte, size)
	if !unpackLZF(out, data[:packed]) {
		return nil, damaged
	}
	return out, nil
}
