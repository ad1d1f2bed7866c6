module OrreryPlotsExt

using Orrery
using OrreryTime: Epoch
using Plots: plot, plot!

function Orrery.draw(orbit::Orbit, canvas = plot())
    points = [location(orbit, Epoch(t)) for t in range(0, period(orbit), 200)]
    return plot!(canvas, first.(points), last.(points); aspect_ratio = 1)
end

end
