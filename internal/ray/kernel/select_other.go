//go:build !amd64 || purego

package kernel

import "github.com/hewn3d/hewn/geom"

const best = Portable

var vector []steps

const missing = "kernel: this build has no vector kernel"

func cullLineVector(*Line, *Block, int) uint64                   { panic(missing) }
func cullQuadricsVector(*Wave, *Quadrics)                        { panic(missing) }
func clipVector(*int32, *geom.Box, *geom.Ray, *float64, int) int { panic(missing) }
func intersectVector(*Wave, *Block, uint32)                      { panic(missing) }
