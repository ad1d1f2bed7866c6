module OrreryFrames

export Frame, ITRF, J2000

struct Frame
    name::Symbol
    inertial::Bool
end

"The frame that turns with the Earth."
const ITRF = Frame(:ITRF, false)

"The mean equator and equinox of the year 2000."
const J2000 = Frame(:J2000, true)

end
