package hwn

import (
	"bytes"
	"compress/flate"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/input"
	"github.com/hewn3d/hewn/material"
	"github.com/hewn3d/hewn/octree"
)

// Read returns the region in a .hwn file of any version up to the present one.
//
// For limits, warnings and a name, wrap r with [github.com/hewn3d/hewn/format.NewReader].
func Read(ctx context.Context, r io.Reader) (*octree.Region, error) {
	ctx, release := input.JoinContext(ctx, r)
	defer release()
	file, err := input.Load(r, input.NameOf(r, "hwn"), input.Options{Context: ctx})
	if err != nil {
		return nil, err
	}
	body, err := checkedBody(file.Data)
	if err != nil {
		return nil, file.Wrap(err)
	}
	region, err := decode(ctx, file, bytes.NewBuffer(body))
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		err = errors.New("the content ends too soon, though the checksum is right; the program that wrote the file is at fault")
	}
	return region, file.Wrap(err)
}

// checkedBody returns what lies between the version and the checksum.
func checkedBody(data []byte) ([]byte, error) {
	const start = len(Signature) + 4
	end := len(data) - 4
	switch {
	case len(data) >= len(Signature) && !bytes.HasPrefix(data, []byte(Signature)) && bytes.Contains(data[:len(Signature)], []byte("HWN")):
		return nil, errors.New("the file was damaged by being copied as text; copy it again as binary")
	case !bytes.HasPrefix(data, []byte(Signature)):
		return nil, errors.New("this is not a .hwn file: its signature is missing")
	case end < start || crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]):
		return nil, errors.New("the checksum does not match; the file is damaged or cut short")
	}
	if v := binary.LittleEndian.Uint32(data[len(Signature):]); v < 1 || v > version {
		return nil, fmt.Errorf("the file is of version %d, and this Hewn reads versions 1 to %d; use a newer one", v, version)
	}
	return data[start:end], nil
}

func decode(ctx context.Context, file *input.File, body *bytes.Buffer) (*octree.Region, error) {
	var head struct {
		Origin    [3]float64
		Voxel     float64
		Depth     uint8
		Materials uint32
	}
	if err := binary.Read(body, binary.LittleEndian, &head); err != nil {
		return nil, err
	}
	var materials []*material.Material
	for range head.Materials {
		m, err := decodeMaterial(body)
		if err != nil {
			return nil, err
		}
		materials = append(materials, m)
	}
	var sections [2]*bytes.Buffer
	for i := range sections {
		packed, err := counted[uint64](body)
		if err != nil {
			return nil, err
		}
		data, err := file.Expand(func() (io.ReadCloser, error) { return flate.NewReader(bytes.NewReader(packed)), nil }, int64(len(packed)))
		if err != nil {
			return nil, err
		}
		sections[i] = bytes.NewBuffer(data)
	}
	grid := octree.Grid{Origin: geom.VecFrom(head.Origin), Voxel: head.Voxel, Depth: int(head.Depth)}
	region, err := decodeTree(ctx, grid, materials, sections[0], sections[1])
	if err == nil && body.Len()+sections[0].Len()+sections[1].Len() > 0 {
		return nil, errors.New("data is left over after the tree")
	}
	return region, err
}

// counted reads a length, and then that many bytes.
func counted[Length uint32 | uint64](body *bytes.Buffer) ([]byte, error) {
	var length Length
	if err := binary.Read(body, binary.LittleEndian, &length); err != nil || uint64(length) > uint64(body.Len()) {
		return nil, io.ErrUnexpectedEOF
	}
	return body.Next(int(length)), nil
}

func decodeMaterial(body *bytes.Buffer) (*material.Material, error) {
	if present, err := body.ReadByte(); err != nil || present == 0 {
		return nil, err
	}
	name, err := counted[uint32](body)
	if err != nil {
		return nil, err
	}
	m := &material.Material{Name: string(name)}
	for _, v := range numbersOf(m) {
		if err := binary.Read(body, binary.LittleEndian, v); err != nil {
			return nil, err
		}
		if *v*0 != 0 {
			return nil, fmt.Errorf("the material %s holds a number that is not finite", input.Quote(name))
		}
	}
	return m, nil
}

func decodeTree(ctx context.Context, grid octree.Grid, materials []*material.Material, shape, paints *bytes.Buffer) (*octree.Region, error) {
	// On each level, the masks of the siblings still to come.
	var pending [octree.MaxDepth + 2]struct{ solid, branch byte }
	open := func(level int, aboveVoxels bool) (err error) {
		masks := &pending[level]
		masks.solid, err = shape.ReadByte()
		if err == nil && !aboveVoxels {
			masks.branch, err = shape.ReadByte()
		}
		if err == nil && masks.solid&masks.branch != 0 {
			return errors.New("a node is marked both as solid and as a branch")
		}
		return err
	}
	if err := open(0, false); err != nil {
		return nil, err
	}
	return octree.FromPreorder(grid, func(c octree.Cell) (content octree.Content, leaf bool, err error) {
		level := grid.Level(c)
		masks := &pending[level]
		solid, branch := masks.solid&1 != 0, masks.branch&1 != 0
		masks.solid, masks.branch = masks.solid>>1, masks.branch>>1
		if branch {
			if err := ctx.Err(); err != nil {
				return content, false, err
			}
			return content, false, open(level+1, c.Size == 2)
		}
		if !solid {
			return content, true, nil
		}
		var index uint64
		if len(materials) > 1 {
			if index, err = binary.ReadUvarint(paints); err != nil {
				return content, true, err
			}
		}
		if index >= uint64(len(materials)) {
			return content, true, fmt.Errorf("a leaf has material %d, but there are only %d", index, len(materials))
		}
		return octree.Content{Solid: true, Material: materials[index]}, true, nil
	})
}
