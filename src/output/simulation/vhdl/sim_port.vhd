-- The configuration port. It follows the packets that it is sent, and keeps the record of what each
-- region holds: a module only once all its words have come in order, and start-up has ended.
-- For simulation only; written by modeweave.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.{{ name }}_chip.all;

entity {{ icap.primitive }} is
    generic (ICAP_WIDTH : string := "{{ "X8" if icap.width_parameter else "X32" }}");
    port (
        CLK, {{ icap.enable }}, {{ icap.direction }} : in std_logic;
        I : in std_logic_vector(31 downto 0);
{% for pin in icap.outputs %}
        {{ pin }} : out std_logic;
{% endfor %}
        O : out std_logic_vector(31 downto 0)
    );
end entity;

architecture model of {{ icap.primitive }} is
    constant FAR : natural := 1;
    constant FDRI : natural := 2;
    constant CMD : natural := 4;
    constant DESYNC : natural := 13;
begin
    process (CLK)
        variable word : unsigned(31 downto 0);
        variable synced, intact : boolean := false;
        variable target, left, starting, region, payload : natural := 0;
        variable replaced : integer := UNKNOWN;
    begin
        if rising_edge(CLK) then
            if starting = 1 and intact then
                holds(region) <= outcome(replaced, payload);
                started <= outcome(replaced, payload) >= 0;
            end if;
            if starting > 0 then starting := starting - 1; end if;
            for index in word'range loop
                word(index) := I({{ "index / 8 * 8 + 7 - index mod 8" if icap.swaps_bits else "index" }});
            end loop;
            if {{ icap.enable }} /= '0' or {{ icap.direction }} /= '0' or ICAP_WIDTH /= "X32" then
                null;
            elsif not synced then
                synced := word = X"AA995566";
            elsif left = 0 then
                if word(31 downto 27) = "00110" then
                    target := to_integer(word(17 downto 13));
                    left := to_integer(word(10 downto 0));
                end if;
            else
                if target = FAR then
                    region := to_integer(word);
                    replaced := holds(region);
                    intact := true;
                    starting := 0;
                    holds(region) <= UNKNOWN;
                    started <= false;
                elsif target = FDRI then
                    payload := to_integer(word(15 downto 0));
                    intact := intact and word(31 downto 16) = left;
                elsif target = CMD and word = DESYNC then
                    synced := false;
                    starting := 4;
{% if awaited %}
                    if payload < CLEARS then starting := 31; end if;
{% endif %}
                end if;
                left := left - 1;
            end if;
        end if;
    end process;

    O <= (others => '0');
{% for pin in icap.outputs %}
    {{ pin }} <= {{ {"PRDONE": "'1' when started else '0'", "AVAIL": "'1'"}[pin] | default("'0'") }};
{% endfor %}
end architecture;
