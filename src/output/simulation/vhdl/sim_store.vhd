-- AXI memory with an image of short stand-in bitstreams. It stalls now and then, and answers a read
-- outside the image with an error. For simulation only; written by modeweave.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity {{ name }}_store is
    port (
        clk, arvalid : in std_logic;
        base, araddr : in std_logic_vector(31 downto 0);
        arlen : in std_logic_vector(7 downto 0);
        arready, rlast, rvalid : out std_logic := '0';
        rdata : out std_logic_vector(31 downto 0) := (others => '0');
        rresp : out std_logic_vector(1 downto 0) := "00"
    );
end entity;

architecture model of {{ name }}_store is
    type words is array (natural range <>) of std_logic_vector(31 downto 0);
    constant image : words := (
{% for line in image | batch(8) %}
        X"{{ line | join('", X"') }}"{{ "" if loop.last else "," }}
{% endfor %}
    );
    signal noise : unsigned(6 downto 0) := "0000001";
    signal left, word : natural := 0;
    signal stalls : boolean := false;
begin
    stalls <= noise(2 downto 0) = 0;
    arready <= '1' when left = 0 and not stalls else '0';
    process (clk) begin
        if rising_edge(clk) then
            noise <= noise(5 downto 0) & (noise(6) xor noise(5));
            rvalid <= '0';
            if arvalid = '1' and left = 0 and not stalls then
                word <= to_integer(shift_right(unsigned(araddr) - unsigned(base), 2));
                left <= to_integer(unsigned(arlen)) + 1;
            elsif left /= 0 and not stalls then
                rvalid <= '1';
                if word < image'length then
                    rdata <= image(word);
                    rresp <= "00";
                else
                    rdata <= (others => '0');
                    rresp <= "11";
                end if;
                if left = 1 then rlast <= '1'; else rlast <= '0'; end if;
                word <= word + 1;
                left <= left - 1;
            end if;
        end if;
    end process;
end architecture;
