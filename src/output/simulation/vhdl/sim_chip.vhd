-- What the configuration logic knows behind the design's back. For simulation only; written by
-- modeweave.
package {{ name }}_chip is
    constant UNKNOWN : integer := -1;
    constant CLEARED : integer := -2;
    -- Added to the number of the module that a clearing bitstream clears.
    constant CLEARS : integer := 32768;
    type modules is array (0 to {{ at_power_up | length - 1 }}) of integer;
    signal holds : modules := ({% for module in at_power_up %}{{ loop.index0 }} => {{ module }}{{ "" if loop.last else ", " }}{% endfor %});
    signal started : boolean := true;
    -- What a region holds once `payload` is written over `replaced`.
    function outcome(replaced, payload : integer) return integer;
end package;

package body {{ name }}_chip is
    function outcome(replaced, payload : integer) return integer is
    begin
{% if clearing %}
        -- A module loads only after the clearing bitstream of the one in place.
        if payload = replaced + CLEARS then return CLEARED; end if;
        if payload >= CLEARS or replaced /= CLEARED then return UNKNOWN; end if;
{% endif %}
        return payload;
    end function;
end package body;
