module OrreryTime

export Epoch, J2000

"An instant, in seconds after `J2000`."
struct Epoch
    seconds::Float64
end

"Noon on 1 January 2000, Terrestrial Time."
const J2000 = Epoch(0.0)

end
