using Orrery
using Test
using Unitful

@testset "a geostationary orbit takes a sidereal day" begin
    @test period(Orbit(42_164u"km")) ≈ 86_164 atol = 1
end
