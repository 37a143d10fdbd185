//go:build !purego

package kernel

import (
	"github.com/hewn3d/hewn/geom"
	"github.com/hewn3d/hewn/internal/ray/raytree"
)

//go:noescape
func launchAVX2(w *Wave, frame *Frame, rays *[6]float32, n int)

//go:noescape
func launchAVX512(w *Wave, frame *Frame, rays *[6]float32, n int)

//go:noescape
func descendAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func descendAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func gatherAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func gatherAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func leaveAVX2(w *Wave, cells *raytree.Cell)

//go:noescape
func leaveAVX512(w *Wave, cells *raytree.Cell)

//go:noescape
func packAVX2(w *Wave)

//go:noescape
func packAVX512(w *Wave)

//go:noescape
func measureAVX2(w *Wave)

//go:noescape
func measureAVX512(w *Wave)

//go:noescape
func siftQuadricsVector(w *Wave, blocks *Quadrics)

//go:noescape
func clipVector(dst *int32, box *geom.Box, rays *geom.Ray, limits *float64, n int) int

//go:noescape
func siftAVX512(w *Wave, blocks *Block)

//go:noescape
func confirmVector(w *Wave, blocks *Block, stop uint32)

//go:noescape
func siftAVX2(w *Wave, blocks *Block)

//go:noescape
func nearVector(line *Line, blocks *Block, n int) uint64
