using Documenter
using Orrery
using StaticArrays
using Unitful

makedocs(; sitename = "Orrery.jl", modules = [Orrery], pages = ["index.md"])
