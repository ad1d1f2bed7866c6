"The gravitational parameter of the Earth, in km³/s²."
const μ = 398_600.4418

"A circular orbit around the Earth, with its radius in kilometres."
struct Orbit
    radius::Float64
    frame::Frame
end

Orbit(radius) = Orbit(ustrip(u"km", radius), J2000)

"The time of one revolution, in seconds."
period(orbit::Orbit) = 2π * sqrt(orbit.radius^3 / μ)

"Where the satellite is at `epoch`, in kilometres."
function location(orbit::Orbit, epoch::Epoch)
    θ = 2π * epoch.seconds / period(orbit)
    return orbit.radius * SVector(cos(θ), sin(θ))
end
