"Draws one revolution. Load Plots first."
draw(orbit::Orbit) = error("`draw` needs Plots: run `using Plots`.")
